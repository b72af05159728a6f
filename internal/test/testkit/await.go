package testkit

import (
	"testing"
	"time"
)

// Await waits for something that another goroutine or process brings about. It gives up only
// after so long that a slow machine is no excuse.
func Await(tb testing.TB, what string, happened func() bool) {
	tb.Helper()
	for giveUp := time.Now().Add(time.Minute); !happened(); time.Sleep(2 * time.Millisecond) {
		if time.Now().After(giveUp) {
			tb.Fatalf("waited in vain for %s", what)
		}
	}
}
