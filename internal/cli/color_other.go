//go:build !windows

package cli

import "os"

// EnableColor reports whether a terminal obeys escape sequences. Only Windows has to be asked.
func EnableColor(*os.File) bool { return true }
