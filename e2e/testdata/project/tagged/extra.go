//go:build extra

package tagged

type remote struct{ local }

// Remote opens the remote one.
func Remote() string { return use(remote{}) }
