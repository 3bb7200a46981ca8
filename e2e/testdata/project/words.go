package main

import (
	"strings"
	"unicode"
)

type person struct {
	name string
	age  int
}

func (p person) label() string { return p.name }

func positive(n int) bool { return n > 0 }

func count(pair []int, match func(int) bool) int {
	if match(pair[0]) {
		return 1
	}
	return 0
}

func words(text string) []string {
	return strings.FieldsFunc(text, func(r rune) bool { return unicode.IsSpace(r) })
}

func first(people []person, show func(person) string) string { return show(people[0]) }

//funclint:ignore loopfilter it used to loop
func names(people []person) string {
	return first(people, func(p person) string { return p.label() })
}
