// Package logr describes a structured logger.
package logr

type Logger interface {
	WithValues(pairs ...any) Logger
	Info(msg string)
}
