//go:build extra

package kept

func init() {
	use(elsewhere{})
	_ = func() { open(nil) }
}
