//go:build extra

package p

var _ = forOtherBuilds == forOtherBuilds
