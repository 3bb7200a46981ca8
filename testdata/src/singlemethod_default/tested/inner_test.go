package tested

type Clock interface{ Now() int } // want `Clock has one method`

type Stopped struct{}

func (Stopped) Now() int { return 0 }

func Age(c Clock) int { return c.Now() }

var _ = Age(Stopped{})

type Dice interface{ Roll() int } // want `Dice has one method .* so run .funclint -fix`

type Loaded struct{}

func (Loaded) Roll() int { return 6 }

func Play(d Dice) int { return d.Roll() }

var _ = Play(Loaded{})
