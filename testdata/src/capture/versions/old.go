//go:build go1.21

package versions

func old() (fs []func() int) {
	for _, n := range []int{1, 2} {
		fs = append(fs, func() int { return n }) // want `share before Go 1.22`
	}
	return fs
}
