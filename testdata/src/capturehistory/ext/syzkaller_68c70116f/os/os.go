// Package os has files that, like those of Go before 1.9, must not be closed during a Read or Write.
package os

import "os"

type File struct {
	file   *os.File
	closed bool
}

func Pipe() (*File, *File, error) {
	r, w, err := os.Pipe()
	if err != nil {
		return nil, nil, err
	}
	return &File{file: r}, &File{file: w}, nil
}

func (f *File) Read(p []byte) (int, error) {
	if f.closed {
		return 0, os.ErrClosed
	}
	return f.file.Read(p)
}

func (f *File) Write(p []byte) (int, error) {
	if f.closed {
		return 0, os.ErrClosed
	}
	return f.file.Write(p)
}

func (f *File) Close() error {
	f.closed = true
	return f.file.Close()
}
