// Package seelog has a logger interface and a logger that prints nothing.
package seelog

type LoggerInterface interface {
	Tracef(format string, args ...any)
}

type silent struct{}

func (silent) Tracef(string, ...any) {}

var Disabled LoggerInterface = silent{}
