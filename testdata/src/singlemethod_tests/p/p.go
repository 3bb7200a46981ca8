package p

import "fmt"

type namer interface{ name() string }

type fixed struct{ text string }

func (f fixed) name() string { return f.text }

func show(n namer) { fmt.Println(n.name()) }

func Run() { show(fixed{"code"}) }
