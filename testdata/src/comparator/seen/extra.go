//go:build extra

package seen

import "sort"

func init() { sort.Sort(all.hiddenField) }
