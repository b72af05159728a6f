// Package api defines the requests and results of Concord: what a [Query] asks, what a [Match] says, and so on.
//
// Package index has an alias for everything here, so a program needs to import only that. The types
// live apart so that the engine beneath package index can use them too, and nothing has to be converted.
package api
