package nofix

var later []func() string

func skip(i *int) { *i++ }

func Steered(args []string) {
	for i := 0; i < len(args); i++ {
		later = append(later, func() string { return args[i] }) // want `give it a copy under another name`
		if args[i] == "-o" {
			i++
		}
	}
	for i := 0; i < len(args); i++ {
		later = append(later, func() string { return args[i] }) // want `give it a copy under another name`
		skip(&i)
	}
}

func Redeclared(args []string) {
	for _, arg := range args {
		later = append(later, func() string { return arg }) // want `give it a copy under another name`
		arg := len(arg)
		println(arg)
	}
}

func SteeredFromAList(scan func(...any)) {
	for i := 0; i < 3; i++ {
		targets := []any{&i}
		scan(targets...)
		later = append(later, func() string { return string(rune(i)) }) // want `give it a copy under another name`
	}
}
