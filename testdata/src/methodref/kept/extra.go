//go:build extra

package kept

func perPlatform(...int) int { return 1 }
