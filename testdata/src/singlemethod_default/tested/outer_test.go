package tested_test

import "example.com/defaults/tested"

var _ = tested.Play
