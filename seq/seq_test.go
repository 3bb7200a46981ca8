package seq_test

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"iter"
	"reflect"
	"slices"
	"strconv"
	"testing"

	"github.com/funclint/funclint/seq"
)

type ints []int

func odd(n int) bool                        { return n%2 == 1 }
func twice(n int) []int                     { return []int{n, n} }
func plus(i, n int) int                     { return i + n }
func square(n int) int                      { return n * n }
func oddText(n int) (string, bool)          { return strconv.Itoa(n), odd(n) }
func entry(k string, v int) string          { return k + strconv.Itoa(v) }
func oddKey(k string, v int) (string, bool) { return k, odd(v) }
func digits(acc string, n int) string       { return acc + strconv.Itoa(n) }

func both[E any](e E, ok bool) string { return fmt.Sprint(e, ok) }

func pair(a, b []int) [2][]int { return [2][]int{a, b} }

func sorted(s []string) []string {
	slices.Sort(s)
	return s
}

// DeepEqual tells nil from empty and one slice type from another.
func TestResults(t *testing.T) {
	s, none := []int{1, 2, 3}, []int{}
	m, it := map[string]int{"a": 1, "b": 2}, slices.Values(s)
	inPlace := slices.Clone(s)
	seq.MapInPlace(inPlace, square)
	for name, test := range map[string]struct{ got, want any }{
		"Filter":               {seq.Filter(ints(s), odd), ints{1, 3}},
		"Filter none":          {seq.Filter([]int{2}, odd), []int(nil)},
		"AppendFilter":         {seq.AppendFilter([]int{9}, s, odd), []int{9, 1, 3}},
		"AppendFilter none":    {seq.AppendFilter(none, []int{2}, odd), []int{}},
		"Map":                  {seq.Map(s, square), []int{1, 4, 9}},
		"Map nil":              {seq.Map(nil, square), []int{}},
		"MapOrNil":             {seq.MapOrNil(s, square), []int{1, 4, 9}},
		"MapOrNil none":        {seq.MapOrNil(none, square), []int(nil)},
		"AppendMap":            {seq.AppendMap([]int{0}, s, square), []int{0, 1, 4, 9}},
		"AppendMap none":       {seq.AppendMap(nil, none, square), []int(nil)},
		"MapIndexed":           {seq.MapIndexed(s, plus), []int{1, 3, 5}},
		"MapIndexed nil":       {seq.MapIndexed(nil, plus), []int{}},
		"AppendMapIndexed":     {seq.AppendMapIndexed([]int{0}, s, plus), []int{0, 1, 3, 5}},
		"MapInPlace":           {inPlace, []int{1, 4, 9}},
		"FilterMap":            {seq.FilterMap(s, odd, square), []int{1, 9}},
		"FilterMap none":       {seq.FilterMap(none, odd, square), []int(nil)},
		"AppendFilterMap":      {seq.AppendFilterMap([]int{0}, s, odd, square), []int{0, 1, 9}},
		"Choose":               {seq.Choose(s, oddText), []string{"1", "3"}},
		"Choose none":          {seq.Choose(none, oddText), []string(nil)},
		"AppendChoose":         {seq.AppendChoose([]string{""}, s, oddText), []string{"", "1", "3"}},
		"FlatMap":              {seq.FlatMap(s, twice), []int{1, 1, 2, 2, 3, 3}},
		"FlatMap of empties":   {seq.FlatMap(s, func(int) []int { return none }), []int(nil)},
		"AppendFlatMap":        {seq.AppendFlatMap([]int{0}, s[:1], twice), []int{0, 1, 1}},
		"MapEntries":           {sorted(seq.MapEntries(m, entry)), []string{"a1", "b2"}},
		"MapEntries nil":       {seq.MapEntries(nil, entry), []string{}},
		"AppendMapEntries":     {sorted(seq.AppendMapEntries([]string{""}, m, entry)), []string{"", "a1", "b2"}},
		"ChooseEntries":        {seq.ChooseEntries(m, oddKey), []string{"a"}},
		"ChooseEntries nil":    {seq.ChooseEntries(nil, oddKey), []string(nil)},
		"AppendChooseEntries":  {seq.AppendChooseEntries([]string{""}, m, oddKey), []string{"", "a"}},
		"Find":                 {both(seq.Find(s[1:], odd)), "3 true"},
		"Find none":            {both(seq.Find(s[1:2], odd)), "0 false"},
		"FilterOrEmpty":        {[]ints{seq.FilterOrEmpty(ints(s), odd), seq.FilterOrEmpty(ints(nil), odd)}, []ints{{1, 3}, {}}},
		"FilterPresized":       {[]ints{seq.FilterPresized(ints(s), odd), seq.FilterPresized(ints(nil), odd)}, []ints{{1, 3}, {}}},
		"FilterPresized room":  {cap(seq.FilterPresized(s, odd)), 3},
		"FilterMapOrEmpty":     {[][]int{seq.FilterMapOrEmpty(s, odd, square), seq.FilterMapOrEmpty(nil, odd, square)}, [][]int{{1, 9}, {}}},
		"FilterMapPresized":    {[][]int{seq.FilterMapPresized(s, odd, square), seq.FilterMapPresized(nil, odd, square)}, [][]int{{1, 9}, {}}},
		"ChooseOrEmpty":        {[][]string{seq.ChooseOrEmpty(s, oddText), seq.ChooseOrEmpty(nil, oddText)}, [][]string{{"1", "3"}, {}}},
		"ChoosePresized":       {[][]string{seq.ChoosePresized(s, oddText), seq.ChoosePresized(nil, oddText)}, [][]string{{"1", "3"}, {}}},
		"FlatMapOrEmpty":       {[][]int{seq.FlatMapOrEmpty(s[:1], twice), seq.FlatMapOrEmpty(nil, twice)}, [][]int{{1, 1}, {}}},
		"MapEntriesOrNil":      {[][]string{sorted(seq.MapEntriesOrNil(m, entry)), seq.MapEntriesOrNil(nil, entry)}, [][]string{{"a1", "b2"}, nil}},
		"Distinct":             {[]ints{seq.Distinct(ints{2, 1, 2}), seq.Distinct(ints{})}, []ints{{2, 1}, nil}},
		"DistinctOrEmpty":      {[]ints{seq.DistinctOrEmpty(ints{2, 1, 2}), seq.DistinctOrEmpty(ints(nil))}, []ints{{2, 1}, {}}},
		"DistinctPresized":     {[]ints{seq.DistinctPresized(ints{2, 1, 2}), seq.DistinctPresized(ints(nil))}, []ints{{2, 1}, {}}},
		"DistinctBy":           {[][]int{seq.DistinctBy(s, odd), seq.DistinctBy(none, odd)}, [][]int{{1, 2}, nil}},
		"DistinctByOrEmpty":    {[][]int{seq.DistinctByOrEmpty(s, odd), seq.DistinctByOrEmpty(none, odd)}, [][]int{{1, 2}, {}}},
		"DistinctByPresized":   {[][]int{seq.DistinctByPresized(s, odd), seq.DistinctByPresized(none, odd)}, [][]int{{1, 2}, {}}},
		"Partition":            {[][2][]int{pair(seq.Partition(s, odd)), pair(seq.Partition(none, odd))}, [][2][]int{{{1, 3}, {2}}, {}}},
		"PartitionOrEmpty":     {pair(seq.PartitionOrEmpty(s[:1], odd)), [2][]int{{1}, {}}},
		"Set":                  {seq.Set(s), map[int]struct{}{1: {}, 2: {}, 3: {}}},
		"SetBy":                {seq.SetBy(s, odd), map[bool]struct{}{true: {}, false: {}}},
		"BoolSet nil":          {seq.BoolSet([]int(nil)), map[int]bool{}},
		"BoolSetBy":            {seq.BoolSetBy(s, square), map[int]bool{1: true, 4: true, 9: true}},
		"KeyBy":                {seq.KeyBy(s, odd), map[bool]int{true: 3, false: 2}},
		"ToMap":                {seq.ToMap(s[:2], oddText), map[string]bool{"1": true, "2": false}},
		"GroupBy":              {seq.GroupBy(s, odd), map[bool][]int{true: {1, 3}, false: {2}}},
		"GroupValues":          {seq.GroupValues([]int{1, 2, 1}, oddText), map[string][]bool{"1": {true, true}, "2": {false}}},
		"FindOrZero":           {[]int{seq.FindOrZero(s[1:], odd), seq.FindOrZero(s[1:2], odd)}, []int{3, 0}},
		"All":                  {[]bool{seq.All(s, odd), seq.All(s[:1], odd), seq.All(nil, odd)}, []bool{false, true, true}},
		"None":                 {[]bool{seq.None(s, odd), seq.None(s[1:2], odd), seq.None(nil, odd)}, []bool{false, true, true}},
		"Count":                {seq.Count(s, odd), 2},
		"Sum":                  {seq.Sum(s), 6},
		"Sum wraps":            {seq.Sum([]uint8{200, 100}), uint8(44)},
		"Sum is left to right": {seq.Sum([]float64{1e16, 1, 1}), 1e16},
		"SumFunc":              {seq.SumFunc(s, square), 14},
		"SumIf":                {seq.SumIf(s, odd, square), 10},
		"Reduce":               {seq.Reduce(s, "0", digits), "0123"},
		"Where":                {slices.Collect(seq.Where(s, odd)), []int{1, 3}},
		"FilterSeq":            {slices.Collect(seq.FilterSeq(it, odd)), []int{1, 3}},
		"MapSeq":               {slices.Collect(seq.MapSeq(it, square)), []int{1, 4, 9}},
		"ChooseSeq":            {slices.Collect(seq.ChooseSeq(it, oddText)), []string{"1", "3"}},
		"FlatMapSeq":           {slices.Collect(seq.FlatMapSeq(it, twice)), []int{1, 1, 2, 2, 3, 3}},
		"FindSeq":              {both(seq.FindSeq(it, odd)), "1 true"},
		"FindSeq none":         {both(seq.FindSeq(slices.Values(s[1:2]), odd)), "0 false"},
		"ContainsSeq":          {seq.ContainsSeq(it, odd), true},
		"ContainsSeq none":     {seq.ContainsSeq(slices.Values(none), odd), false},
		"CountSeq":             {seq.CountSeq(it, odd), 2},
		"SumSeq":               {seq.SumSeq(it), 6},
		"ReduceSeq":            {seq.ReduceSeq(it, "0", digits), "0123"},
	} {
		if !reflect.DeepEqual(test.got, test.want) {
			t.Errorf("%s: got %#v, want %#v", name, test.got, test.want)
		}
	}
}

func TestOneElementAtATime(t *testing.T) {
	var log string
	s := []int{1, 2, 3}
	keep := func(n int) bool { log += fmt.Sprint("k", n); return odd(n) }
	f := func(n int) int { log += fmt.Sprint("f", n); return n }
	for name, run := range map[string]func(){
		"FilterMap":       func() { seq.FilterMap(s, keep, f) },
		"AppendFilterMap": func() { seq.AppendFilterMap(nil, s, keep, f) },
		"SumIf":           func() { seq.SumIf(s, keep, f) },
		"chain":           func() { seq.SumSeq(seq.MapSeq(seq.FilterSeq(slices.Values(s), keep), f)) },
	} {
		log = ""
		if run(); log != "k1f1k2k3f3" {
			t.Errorf("%s: calls were %s", name, log)
		}
	}
}

// A range loop copies each element before its body runs, and sees writes to the
// elements that it has yet to reach.
func TestPredicateThatWritesTheSource(t *testing.T) {
	s := []int{1, 2}
	got := seq.Filter(s, func(int) bool { s[0], s[1] = s[0]+10, s[1]+10; return true })
	if want := []int{1, 12}; !slices.Equal(got, want) {
		t.Errorf("got %v, want %v", got, want)
	}
}

func TestStagesAreLazyAndStop(t *testing.T) {
	calls := 0
	s := []int{1, 3, 5}
	it := slices.Values(s)
	keep := func(int) bool { calls++; return true }
	for name, stage := range map[string]iter.Seq[int]{
		"Where":      seq.Where(s, keep),
		"FilterSeq":  seq.FilterSeq(it, keep),
		"MapSeq":     seq.MapSeq(it, func(n int) int { calls++; return n }),
		"ChooseSeq":  seq.ChooseSeq(it, func(n int) (int, bool) { return n, keep(n) }),
		"FlatMapSeq": seq.FlatMapSeq(it, func(n int) []int { calls++; return twice(n) }),
	} {
		for range stage {
			break
		}
		if calls != 1 {
			t.Errorf("%s: %d calls for one value", name, calls)
		}
		calls = 0
	}
}

func TestFindSeqPanicsLikeARangeLoop(t *testing.T) {
	defer func() {
		if recover() == nil {
			t.Error("no panic from an iterator that ignores false")
		}
	}()
	seq.FindSeq(func(yield func(int) bool) { yield(1); yield(3) }, odd)
}

// The files are copied into modules of any age that has generics, seq.go by itself.
func TestBuildsAloneAsGo118(t *testing.T) {
	fset := token.NewFileSet()
	var files []*ast.File
	for _, name := range []string{"seq.go", "extra.go"} {
		file, err := parser.ParseFile(fset, name, nil, 0)
		if err != nil {
			t.Fatal(err)
		}
		files = append(files, file)
		config := types.Config{GoVersion: "go1.18"} // with no importer, any import fails
		if _, err := config.Check("seq", fset, files, nil); err != nil {
			t.Error(err)
		}
	}
}
