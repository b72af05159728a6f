package cli

import (
	"fmt"
	"io"
	"strings"
)

// A flag holds the parts of one declaration.
type flag struct {
	short, long string // The names have no dashes, and short may be "".
	value       string // The word that stands for the value in the help, or "" for a switch.
	meaning     string // The help text, joined into one line.
}

func newFlag(declaration, meaning string) flag {
	f := flag{meaning: strings.ReplaceAll(meaning, "\n", " ")}
	if declaration[1] != '-' {
		f.short = declaration[1:2]
		declaration = declaration[len("-c, "):]
	}
	f.long, f.value, _ = strings.Cut(declaration[len("--"):], " ")
	f.long, _, _ = strings.Cut(f.long, "[=")
	return f
}

func (f flag) names() []string {
	if f.short == "" {
		return []string{"--" + f.long}
	}
	return []string{"-" + f.short, "--" + f.long}
}

func (f flag) takesPath() bool { return f.value == "FILE" || f.value == "DIR" }

// generate writes the manual page, or a shell's completions, from the same declarations as the help.
func (f *Flags) generate(w io.Writer, what string) error {
	var flags []flag
	for _, line := range f.help {
		if line[0] != "" {
			flags = append(flags, newFlag(line[0], line[1]))
		}
	}
	var text string
	switch strings.TrimPrefix(what, "complete-") { // ripgrep spells these complete-bash and so on.
	case "man":
		text = f.manualPage()
	case "bash":
		text = bashCompletions(f.command, flags)
	case "zsh":
		text = zshCompletions(f.command, flags)
	case "fish":
		text = fishCompletions(f.command, flags)
	default:
		return fmt.Errorf("--generate: %q is not man, bash, zsh or fish", what)
	}
	_, err := io.WriteString(w, text)
	return err
}

func (f *Flags) manualPage() string {
	// \& keeps a line that starts with a dot or an apostrophe from being read as a roff request.
	escape := strings.NewReplacer(`\`, `\e`, "-", `\-`, "\n", "\n\\&").Replace
	var page strings.Builder
	fmt.Fprintf(&page, ".TH %s 1 \"\" Concord\n.SH NAME\n%s \\- a command of the Concord search engine\n", strings.ToUpper(f.command), f.command)
	fmt.Fprintf(&page, ".SH DESCRIPTION\n.nf\n%s\n.fi\n.SH OPTIONS\n", escape(strings.TrimSpace(f.intro)))
	for _, line := range f.help {
		if line[0] == "" {
			fmt.Fprintf(&page, ".SS %s\n", escape(line[1]))
		} else {
			fmt.Fprintf(&page, ".TP\n.B %s\n\\&%s\n", escape(line[0]), escape(line[1]))
		}
	}
	return page.String()
}

func bashCompletions(command string, flags []flag) string {
	var names []string
	for _, f := range flags {
		names = append(names, f.names()...)
	}
	return fmt.Sprintf(`_concord_%[1]s() {
  local word=${COMP_WORDS[COMP_CWORD]}
  COMPREPLY=()
  if [[ $word == -* ]]; then
    COMPREPLY=($(compgen -W '%[2]s' -- "$word"))
  fi
}
complete -o default -F _concord_%[1]s %[1]s
`, command, strings.Join(names, " "))
}

func zshCompletions(command string, flags []flag) string {
	escape := strings.NewReplacer(`\`, `\\`, "'", `'\''`, "[", `\[`, "]", `\]`, ":", `\:`, "$", `\$`).Replace
	var script strings.Builder
	fmt.Fprintf(&script, "#compdef %s\n_arguments -s -S \\\n", command)
	for _, f := range flags {
		var argument string
		if f.takesPath() {
			argument = ":" + f.value + ":_files"
		} else if f.value != "" {
			argument = ":" + f.value + ": "
		}
		for _, name := range f.names() {
			fmt.Fprintf(&script, "  '*%s[%s]%s' \\\n", name, escape(f.meaning), argument)
		}
	}
	return script.String() + "  '*:path:_files'\n"
}

func fishCompletions(command string, flags []flag) string {
	escape := strings.NewReplacer(`\`, `\\`, "'", `\'`).Replace
	var script strings.Builder
	for _, f := range flags {
		fmt.Fprintf(&script, "complete -c %s -l %s", command, f.long)
		if f.short != "" {
			script.WriteString(" -s " + f.short)
		}
		if f.takesPath() {
			script.WriteString(" --require-parameter")
		} else if f.value != "" {
			script.WriteString(" --exclusive")
		}
		fmt.Fprintf(&script, " -d '%s'\n", escape(f.meaning))
	}
	return script.String()
}
