module example.com/xlib

go 1.26
