package deferred

import "errors"

type door struct{ open bool }

func enter() (*door, error) { return &door{true}, nil }

func (d *door) Close()      { d.open = false }
func (d *door) next() *door { return &door{d.open} }

func step() error { return errors.New("stuck") }

func hiddenByAnInnerErr() error {
	d, err := enter()
	if err != nil {
		return err
	}
	defer func() {
		if err != nil { // want `deferred closure sees a nil err even if line 25 returns an error; name the result, and use that`
			d.Close()
		}
	}()
	if err := step(); err != nil {
		return err
	}
	return nil
}

func neverSet(report func(error)) error {
	var err error
	defer func() { report(err) }() // want `deferred closure sees a nil err even if line 33 returns`
	return step()
}

func namedResult(report func(error)) (err error) {
	defer func() { report(err) }()
	return step()
}

func setLater(report func(error)) error {
	var err error
	defer func() { report(err) }()
	if err = step(); err != nil {
		return err
	}
	return step()
}

func setByAClosure(report func(error), run func(func())) error {
	var err error
	fail := func() { err = step() }
	defer func() { report(err) }()
	run(fail)
	return step()
}

func setThroughAPointer(report func(error), run func(*error)) error {
	var err error
	defer func() { report(err) }()
	run(&err)
	return step()
}

func mayAlreadyHaveFailed(report func(error)) error {
	err := step()
	defer func() { report(err) }()
	return step()
}

func cannotFail(report func(error)) error {
	var err error
	defer func() { report(err) }()
	return nil
}

func reused() {
	d, _ := enter()
	defer func() { d.Close() }() // want `deferred closure sees the d that line 81 assigns, so Close gets that value twice and this one never; use two variables`
	step()
	d, _ = enter()
	defer d.Close()
}

func followsTheLatest() {
	d, _ := enter()
	defer func() { d.Close() }()
	d, _ = enter()
}

func closedInBetween() {
	d, _ := enter()
	defer func() { d.Close() }()
	d.Close()
	d, _ = enter()
	defer d.Close()
}

func stoppedInBetween(stop func(*door)) {
	d, _ := enter()
	defer func() { d.Close() }()
	stop(d)
	d, _ = enter()
	defer d.Close()
}

func wrapped() {
	d, _ := enter()
	defer func() { d.Close() }()
	d = d.next()
	defer d.Close()
}

func addressOfNoResult(finish func(*error)) error {
	var err error
	defer finish(&err) // want `deferred call gets the address of err, so it can neither see nor change the error that line \d+ returns`
	return step()
}

func addressOfTheOuterErr(finish func(*error)) func() error {
	_, err := enter()
	if err != nil {
		return nil
	}
	return func() error {
		defer finish(&err) // want `deferred call gets the address of err`
		return step()
	}
}

func addressForAnotherDefer(catch func(*error)) (result error) {
	var caught error
	defer func() { result = errors.Join(result, caught) }()
	defer catch(&caught)
	return step()
}

func hasNoValueYet() {
	var d *door
	defer func() { d.Close() }()
	d, _ = enter()
	defer d.Close()
}

func clearedByTheReturn() (d *door, err error) {
	d = &door{true}
	defer func() {
		if err != nil {
			d.Close() // want `deferred closure cleans up d after the return at line \d+ has cleared it; keep the value in a variable that is not a result`
		}
	}()
	if err := step(); err != nil {
		return nil, err
	}
	return d, nil
}

func clearedBeforeItsOwnTest(remove func(string)) (dir string, err error) {
	dir, ok := "tmp", false
	defer func() {
		if ok || dir == "" {
			return
		}
		remove(dir) // want `deferred closure cleans up dir after the return`
	}()
	if err := step(); err != nil {
		return "", err
	}
	ok = true
	return dir, nil
}

func resultIsReturnedWithTheError() (d *door, err error) {
	d = &door{true}
	defer func() {
		if err != nil {
			d.Close()
		}
	}()
	if err = step(); err != nil {
		return
	}
	return d, step()
}

func resultIsOnlyReported(report func(*door, error)) (d *door, err error) {
	d = &door{true}
	defer func() {
		if err != nil {
			report(d, err)
		}
	}()
	return nil, step()
}

func resultIsSetAfterTheDefer() (d *door, err error) {
	defer func() {
		if err != nil && d != nil {
			d.Close()
		}
	}()
	if d, err = enter(); err != nil {
		return nil, err
	}
	return d, step()
}

func clearedAfterItHasGrown() (doors []*door, err error) {
	defer func() {
		if err != nil {
			for _, d := range doors { // want `deferred closure cleans up doors after the return`
				d.Close()
			}
		}
	}()
	for range 3 {
		d, err := enter()
		if err != nil {
			return nil, err
		}
		doors = append(doors, d)
	}
	return doors, nil
}
