//go:build !extra

package kept

func perPlatform() int { return 0 }
