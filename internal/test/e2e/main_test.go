package e2e

import (
	"errors"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"strconv"
	"strings"
	"testing"

	"github.com/rogpeppe/go-internal/testscript"
)

// bin is the folder of the commands.
var bin = os.Getenv("CONCORD_BIN")

// TestMain builds the commands, unless they were built elsewhere, as they are for Wine.
func TestMain(m *testing.M) {
	if bin == "" {
		var err error
		bin, err = os.MkdirTemp("", "concord-bin-")
		if err != nil {
			log.Fatal(err)
		}
		defer os.RemoveAll(bin)
		if out, err := exec.Command("go", "build", "-o", bin+string(filepath.Separator), "../../../cmd/...").CombinedOutput(); err != nil {
			log.Panicf("%v: %s", err, out)
		}
	}
	// Under .ci/coverage the commands write their counts there. GOCOVERDIR cannot be passed in, as go test replaces it.
	if dir := os.Getenv("CONCORD_COVERAGE"); dir != "" {
		if err := os.Setenv("GOCOVERDIR", dir); err != nil {
			log.Panic(err)
		}
	}
	m.Run()
}

// showSourcesToTestCache makes a cached result depend on the sources, since the cache cannot see what go build read.
func showSourcesToTestCache() {
	for _, pattern := range []string{"../../../*/*.go", "../../../*/*/*.go", "../../*/*/*.go"} {
		paths, _ := filepath.Glob(pattern)
		for _, path := range paths {
			_, _ = os.Stat(path)
		}
	}
}

func TestScripts(t *testing.T) {
	showSourcesToTestCache()
	testscript.Run(t, testscript.Params{
		Dir: "testdata", RequireExplicitExec: true,
		Setup: func(env *testscript.Env) error {
			env.Setenv("BIN", bin)
			env.Setenv("PATH", bin+string(filepath.ListSeparator)+env.Getenv("PATH"))
			return nil
		},
		Cmds: map[string]func(*testscript.TestScript, bool, []string){"status": status, "save": save},
	})
}

// status N COMMAND... runs a command that must exit with N.
func status(ts *testscript.TestScript, _ bool, args []string) {
	got := 0
	if exit, ok := errors.AsType[*exec.ExitError](ts.Exec(args[1], args[2:]...)); ok {
		got = exit.ExitCode()
	}
	if stderr := ts.ReadFile("stderr"); strconv.Itoa(got) != args[0] || strings.Contains(stderr, "goroutine ") {
		ts.Fatalf("exit status %d, want %s", got, args[0])
	}
}

// save FILE TEXT writes TEXT, with the escapes of a Go string.
func save(ts *testscript.TestScript, _ bool, args []string) {
	text, err := strconv.Unquote(`"` + args[1] + `"`)
	ts.Check(err)
	ts.Check(os.WriteFile(ts.MkAbs(args[0]), []byte(text), 0o600))
}
