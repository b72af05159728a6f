// Package e2e tests the built commands as users run them. The scripts in testdata are
// for testscript.
package e2e
