package kept_test

import "comparator/kept"

var _ kept.Shown
