package cli

import (
	"os"
	"testing"

	"golang.org/x/sys/windows"
)

func TestColorIsSwitchedOnInAConsole(t *testing.T) {
	_, _, _ = windows.NewLazySystemDLL("kernel32.dll").NewProc("AllocConsole").Call() // This fails harmlessly if a console exists.
	console, err := os.OpenFile("CONOUT$", os.O_RDWR, 0)
	if err != nil {
		t.Skip(err)
	}
	defer console.Close()
	var mode uint32
	if !EnableColor(console) || windows.GetConsoleMode(windows.Handle(console.Fd()), &mode) != nil || mode&windows.ENABLE_VIRTUAL_TERMINAL_PROCESSING == 0 {
		t.Errorf("the console's mode is %#x", mode)
	}
}
