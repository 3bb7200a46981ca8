module capturerace

go 1.26

require (
	example.com/xlib v0.0.0
	golang.org/x/sync v0.0.0
)

replace example.com/xlib => ./xlib

replace golang.org/x/sync => ./xsync
