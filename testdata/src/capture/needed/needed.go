// Package needed has variables that cannot move into their loops.
package needed

var later []func() string

func ReadAfterwards(words []string) string {
	var last string
	for _, w := range words {
		last = w + "."
		later = append(later, func() string { return last }) // want `give the closure a copy made in the loop`
	}
	return last
}

func CarriedOver(words []string) {
	var previous string
	for _, w := range words {
		later = append(later, func() string { return previous + w }) // want `give the closure a copy made in the loop`
		previous = w
	}
}

func Counted(words []string) {
	i := 0
	for i < len(words) {
		later = append(later, func() string { return words[i] }) // want `give the closure a copy made in the loop`
		i += 2
	}
	position := 0
	for range words {
		later = append(later, func() string { return words[position] }) // want `give the closure a copy made in the loop`
		position++
	}
}

func Field(words []string) {
	var options struct{ name, mode string }
	for _, w := range words {
		options.name = w
		later = append(later, func() string { return options.mode })
		later = append(later, func() string { return options.name }) // want `give the closure a copy made in the loop`
	}
}

func Initialised(words []string, next func() string) {
	word := next()
	for _, w := range words {
		word = w
		later = append(later, func() string { return word }) // want `give the closure a copy made in the loop`
	}
}

func WiderThanTheElement(words []string) {
	var word any
	for _, word = range words {
		later = append(later, func() string { return word.(string) }) // want `give the closure a copy made in the loop`
	}
}

func Middleware(layers []func(string) string, handle func() string) func() string {
	for _, layer := range layers {
		handle = func() string { return layer(handle()) } // want `closure assigned to handle uses handle, which by then is the last iteration's closure`
	}
	return handle
}

func MayBeWatched(steps []string, undo func(string)) {
	var state string
	for _, step := range steps {
		state = step
		defer func() {
			if state != "commit" { // want `unsafe fix: the closure may be meant to see the last value of state`
				undo(step)
			}
		}()
	}
}

func MayAskWhetherItIsTheLatest(words []string) {
	var longest int
	for _, w := range words {
		longest = len(w)
		later = append(later, func() string {
			if len(w) < longest { // want `unsafe fix: the closure may be meant to see the last value of longest`
				return ""
			}
			return w
		})
	}
}
