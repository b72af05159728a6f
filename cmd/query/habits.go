package main

import (
	"slices"
	"strings"
)

// insteadOf returns advice on what to use for a flag of grep or ripgrep that query lacks, or "".
func insteadOf(flag string) string {
	for _, each := range [...]struct{ flags, advice string }{
		{"-P -G --perl-regexp --pcre2 --basic-regexp --extended-regexp", "use -E, for RE2 expressions"},
		{"--word-regexp", "use -w"},
		{"-y", "use -i"},
		{"--no-ignore-case --case-sensitive", "case matters unless -i, -S or --loose is given"},
		{"-Z", "use -0"},
		{"-z --null-data --multiline-dotall", "use -E -U to match across lines, with (?s) for the dot"},
		{"--search-zip", "use indexer, which reads compressed files"},
		{"-b --byte-offset", "use --json, which has start and end"},
		{"--count-matches", "use -c"},
		{"--silent", "use -q"},
		{"-s --no-messages", "use --no-suggest, or send standard error elsewhere"},
		{"--colour", "use --color"},
		{"-t -T --type --type-not --iglob --exclude-from -d --directories --max-depth", "use -g, as in -g '*.go' or -g '!vendor'"},
		{"-u --unrestricted -.", "use --no-ignore and --hidden"},
		{"-a -I --text --binary --binary-files", "binary files are passed over; for no paths, use --no-filename"},
		{"--no-column -p --pretty --heading --no-heading --replace", "use --lines, -o, --no-filename, --color or --json"},
		{"--line-buffered", "matches in a pipe are printed as they arrive"},
		{"--threads", "use -j"},
		{"--files", "use indexer --list, or -L"},
		{"-V", "use --version"},
		{"-1 -2 -3 -4 -5 -6 -7 -8 -9", "use -C N"},
	} {
		if slices.Contains(strings.Fields(each.flags), flag) {
			return each.advice
		}
	}
	return ""
}
