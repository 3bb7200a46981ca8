// Package store has functions that act, and some that only seem to.
package store

import (
	"os"
	"strings"
	"time"
)

type Set struct{ seen map[string]bool }

func (s *Set) Visit(key string) bool {
	was := s.seen[key]
	s.mark(key)
	return !was
}

func (s *Set) mark(key string) { s.seen[key] = true }

func Discard(name string) bool { return os.Remove(name) == nil }

var serial int

func Ticket(name string) string {
	serial++
	return name
}

// Initials writes only to what it has made.
func Initials(name string) string {
	var b strings.Builder
	for word := range strings.FieldsSeq(name) {
		b.WriteByte(word[0])
	}
	return b.String()
}

type File struct {
	Name  string
	upper string
}

// Upper only fills a cache.
func (f *File) Upper() string {
	if f.upper == "" {
		f.upper = strings.ToUpper(f.Name)
	}
	return f.upper
}

func Waits() []time.Duration { return []time.Duration{time.Second} }
