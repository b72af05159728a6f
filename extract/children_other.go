//go:build !unix

package extract

import (
	"os/exec"
	"strconv"
)

// runWithChildren runs a command. If the command's context ends, it stops what the command has started too.
func runWithChildren(cmd *exec.Cmd) error {
	cmd.Cancel = func() error {
		_ = exec.Command("taskkill", "/T", "/F", "/PID", strconv.Itoa(cmd.Process.Pid)).Run() //nolint:noctx // the context has ended
		return cmd.Process.Kill()
	}
	return cmd.Run()
}
