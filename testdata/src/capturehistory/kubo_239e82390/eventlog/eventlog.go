// Package eventlog hands out named loggers.
package eventlog

import (
	"fmt"
	"io"
)

type EventLogger interface {
	Debugf(format string, args ...any)
}

type named string

func Logger(name string) EventLogger { return named(name) }

func (n named) Debugf(format string, args ...any) {
	fmt.Fprintln(io.Discard, string(n), fmt.Sprintf(format, args...))
}
