package fixed

type cursor interface{ advance() int } // declined `only the name advance says what a call does`

type channelCursor struct{ rows chan int }

func (c channelCursor) advance() int { return <-c.rows }

func newCursor(rows chan int) cursor { return channelCursor{rows} }

type extension interface{ extend(n int) } // declined `only stubs implement it here`

type noopExtension struct{}

func (noopExtension) extend(int) {}

func firstRow(c cursor, e extension) { e.extend(c.advance()) }

func readRows(rows chan int) { firstRow(newCursor(rows), noopExtension{}) }
