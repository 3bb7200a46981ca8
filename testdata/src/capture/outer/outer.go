package outer

import (
	"fmt"
	"strconv"
	"strings"
)

var words = []string{"1", "22"}

func show[T any](fs []func() T) { fmt.Println(fs[0](), fs[1]()) }

func simple() (fs []func() string) {
	// label is what the user sees.
	var label string
	for _, w := range words {
		label = strings.Repeat(w, 2)
		fs = append(fs, func() string { return label }) // want `closure kept in fs uses label, which later iterations of the loop assign at line 17; declare it in the loop`
	}
	return fs
}

func branches() (fs []func() string) {
	size := ""
	for _, w := range words {
		if len(w) > 1 {
			size = "long"
		} else {
			size = "short"
		}
		fs = append(fs, func() string { return size }) // want `declare it in the loop`
	}
	return fs
}

func besideAnother() (fs []func() int, err error) {
	var n, unrelated int
	for _, w := range words {
		n, err = strconv.Atoi(w)
		fs = append(fs, func() int { return n + unrelated }) // want `uses n`
	}
	return fs, err
}

func widerType() (fs []func() string) {
	var (
		prefix = "as "
		value  any
	)
	for _, w := range words {
		value = w
		fs = append(fs, func() string { return prefix + value.(string) }) // want `uses value`
	}
	return fs
}

func untypedShift() (fs []func() int64) {
	var bit int64
	for i := range 2 {
		bit = 1 << i
		fs = append(fs, func() int64 { return bit }) // want `uses bit`
	}
	return fs
}

func rangeAssigns() {
	var w string
	for _, w = range words {
		defer func() { fmt.Println(w) }() // want `deferred closure uses w`
	}
}

func headerAssigns() (fs []func() int) {
	var i int
	for i = 0; i < 2; i++ {
		fs = append(fs, func() int { return i }) // want `uses i`
	}
	return fs
}

func Run() {
	show(simple())
	show(branches())
	numbers, _ := besideAnother()
	show(numbers)
	show(widerType())
	show(untypedShift())
	rangeAssigns()
	show(headerAssigns())
}
