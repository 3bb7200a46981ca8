package readable

// A Call describes the statement that would replace a loop.
type Call struct {
	Kind        Kind
	Lines       int  // of code in its longest func literal, or 0 if it has none
	OneLine     bool // the whole statement fits on a line
	Steps       int  // that a callback runs before it returns its value
	ComplexTest bool // it mixes && with ||, or holds another search
	Alone       bool // the loop is most of its function
}

// The reasons to decline a call.
var (
	ErrLongClosure = Fault("the closure would be as long as the loop's body")
	ErrUnfamiliar  = Fault("the plain style does not write this kind of call")
)

// CheckKind says why s has no calls of kind k, if it has none.
func (s *Style) CheckKind(k Kind) error {
	if _, ok := s.calls[k]; !ok {
		return ErrUnfamiliar
	}
	return nil
}

// CheckCall says why c would read no better than its loop, if it would not.
func (s *Style) CheckCall(c Call) error {
	if err := s.CheckKind(c.Kind); err != nil || c.Lines == 0 {
		return err
	}
	allowed := s.calls[c.Kind]
	limit, taken := allowed.among, lines(c.Lines)
	if c.Alone {
		limit = allowed.alone
	}
	if c.Lines == 1 && c.OneLine {
		taken = oneLine
	}
	switch {
	case taken > limit || c.Steps > s.maxSteps:
		return ErrLongClosure
	case allowed.simpleTest && c.ComplexTest:
		return Fault("the predicate would mix && and ||, or hide one search within another")
	}
	return nil
}

// ExtraCopyBytes returns the size of the largest element that a call may copy
// once more than the loop did, given the limit for other calls.
func (s *Style) ExtraCopyBytes(limit int) int { return limit / s.extraCopyDivisor }
