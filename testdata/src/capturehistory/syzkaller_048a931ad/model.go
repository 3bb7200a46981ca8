//go:build go1.21

// Each goroutine is handed its volume as an argument but reads the loop variable instead.
package model

type volume struct {
	name  string
	pages int
}

type params struct {
	readTitles func(*volume) ([]string, error)
	isDraft    func(name string) bool
}

func countPages(v *volume) (int, error) { return v.pages, nil }

func catalogue(p *params, volumes []*volume) (titles []string, pages int, final bool, err error) {
	type outcome struct {
		titles []string
		pages  int
		err    error
	}
	final = true
	out := make(chan outcome, len(volumes))
	for _, vol := range volumes {
		//+ vol := vol
		//+ go func() {
		go func(v *volume) { //-
			n, err := countPages(vol)
			if err != nil {
				out <- outcome{err: err}
				return
			}
			found, err := p.readTitles(vol)
			if err != nil {
				out <- outcome{err: err}
				return
			}
			out <- outcome{titles: found, pages: n}
		}(vol) //-
		//+ }()
		if p.isDraft(vol.name) {
			final = false
		}
	}
	for range volumes {
		o := <-out
		if o.err != nil {
			return nil, 0, false, o.err
		}
		titles = append(titles, o.titles...)
		pages += o.pages
	}
	return titles, pages, final, nil
}
