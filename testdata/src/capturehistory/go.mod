module capturehistory

go 1.25

require (
	example.com/ext v0.0.0
	golang.org/x/sync v0.0.0
)

replace example.com/ext => ./ext

replace golang.org/x/sync => ./xsync
