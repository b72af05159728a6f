//go:build unix

package extract

import (
	"os/exec"
	"syscall"
)

// runWithChildren runs a command in a process group of its own, so that nothing that it starts outlives it.
func runWithChildren(cmd *exec.Cmd) error {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	if err := cmd.Start(); err != nil {
		return err
	}
	defer func() { _ = syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }() // It fails if the group is empty.
	return cmd.Wait()
}
