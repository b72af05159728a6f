//go:build !linux

package store

func (s *Segment) readCached([]byte, int64) bool { return false }
