package write

import (
	"cmp"
	"fmt"
	"go/ast"
	"slices"

	"github.com/funclint/funclint/analyzers/loopfilter/internal/loop"
	"github.com/funclint/funclint/internal/edit/readable"
	"github.com/funclint/funclint/internal/proof/helper"
	"github.com/funclint/funclint/internal/proof/match"
	"github.com/funclint/funclint/internal/rule"
)

// A Job is what a rule has to say about a loop that the pipeline can replace.
type Job struct {
	Kind readable.Kind
	// Says starts the message, as "loop only groups users into byTeam" does.
	Says string
	// Verb comes before the name of the function in the message. The default is "use".
	Verb string
	// Insist asks for a finding even if the pipeline has no exact function, or there is no pipeline.
	Insist bool
	// Wider, if not nil, is a shape whose helpers will do too, although they return one more result.
	Wider *loop.Shape
	// Statement, if not nil, writes what has the call, in place of an assignment or a return.
	Statement func(*Writer, Call) (match.Span, string)
}

// Pipe replaces form with a call of the function of the pipeline that suits it best.
func Pipe(form *loop.Form, job Job) (*rule.Finding, error) {
	if !job.Insist && form.PointlessWithoutPipeline() {
		return nil, nil
	}
	if err := form.Style.CheckKind(job.Kind); err != nil {
		return nil, err
	}
	if form.IsTimed() {
		return nil, readable.Fault("a benchmark times the loop")
	}
	f, err := form.Prove()
	if err != nil {
		return nil, err
	}
	return PipeProven(f, job)
}

// PipeProven is like [Pipe], for a rule that has its own proof.
func PipeProven(f *loop.Lifted, job Job) (*rule.Finding, error) {
	offers, err := f.Offers(f.Form.Shape, job.Insist)
	if err != nil && job.Wider != nil {
		if wider, _ := f.Offers(job.Wider, false); len(wider) > 0 {
			offers, err = wider, nil
		}
	}
	var lastResort *rule.Finding
	for _, offer := range offers {
		if offer.Risk != "" && offers[0].Risk == "" {
			break // An unsafe fix is no cure for one that reads badly.
		}
		w := New(f, offer.Passes)
		w.offer = &offer
		finding, failure := w.pipe(job)
		if failure == nil && !w.stacked {
			return finding, nil
		}
		lastResort, err = cmp.Or(lastResort, finding), cmp.Or(err, failure)
	}
	if lastResort != nil {
		return lastResort, nil
	}
	return nil, err
}

// pipe writes the call of the writer's offer.
func (w *Writer) pipe(job Job) (*rule.Finding, error) {
	form, kind := w.loop.Form, job.Kind
	w.Absorbs = form.Absorbs
	if job.Statement != nil {
		w.Placed = w.loop.Body.Rbrace // The statement places the comments.
	}
	var funcs []Closure
	for _, parts := range w.offer.Callbacks {
		if funcs = append(funcs, w.callback(parts)); len(parts) > 1 && slices.Contains(parts, loop.Test) {
			kind = readable.Collector
		} else if len(parts) > 1 {
			kind = readable.Entry
		}
	}
	c := NewCall(w.helperName(), nil, []string{w.Collection()}, funcs...)
	if len(w.offer.Results) > 0 {
		c.typ = w.offer.Results[0]
	}

	var s match.Span
	var text string
	switch {
	case job.Statement != nil:
		s, text = job.Statement(w, c)
	case form.Absorbs > 0:
		s, text = w.returnFirst(c, len(w.offer.Results)-len(form.Returns))
	case len(form.Results) == 0:
		s, text = w.loop.Span(), LayOut(w.loop.Loop, c)
	case len(w.offer.Results) == 1:
		s, text = w.Store(form.Results[0], c)
	default:
		s, text = w.storeAll(form.Results, w.offer.Results, c)
	}
	if w.stacked = len(funcs) > 1 && codeLines(text) > 1; w.stacked {
		kind = readable.Collector
	}
	if job.Statement == nil {
		w.Judge(kind, c, text)
	}
	finding, err := w.Replace(s, text, job.Says+"; "+cmp.Or(job.Verb, "use")+" "+c.Name, loop.JoinRisks(w.loop.Risk, w.offer.Risk))
	if err == nil && w.offer.Missing {
		w.sayHowToGet(finding, job, c)
	}
	return finding, err
}

// callback writes the function that returns the given parts of the loop.
func (w *Writer) callback(parts []loop.Part) Closure {
	form := w.loop.Form
	switch tests := slices.Contains(parts, loop.Test); {
	case tests && len(parts) == 1:
		return w.Predicate(!w.offer.Negated)
	case tests || form.Guarded() && !w.offer.Tests():
		return w.chooser(form, parts)
	}
	var values []ast.Expr
	for _, part := range parts {
		values = append(values, form.Values[part].Expr)
	}
	return w.mapper(form.Steps, values, form.ResultsOf(parts))
}

func (w *Writer) helperName() string {
	pipeline, name := w.loop.Pipeline(), w.offer.Func.Name()
	if pipeline.Package == helper.Seq {
		return pipeline.Name + "." + name // There is nothing to import yet.
	}
	return w.Fix.QualifyIn(w.loop.Stmt.Pos(), pipeline.Path, pipeline.Name, name)
}

// returnFirst writes a return of c, less the last result if one is dropped.
func (w *Writer) returnFirst(c Call, dropped int) (match.Span, string) {
	s := match.Span{First: w.loop.At.Node(), Last: w.last()}
	if dropped == 0 {
		return s, LayOut(w.loop.Loop, c.Within("return ", ""))
	}
	name := UnusedName(w.loop.Loop, "found", "match", "first")
	return s, LayOut(w.loop.Loop, c.Within(name+", _ := ", "")) + "\nreturn " + name
}

// sayHowToGet completes a finding whose fix calls a function that the pipeline does not have.
func (w *Writer) sayHowToGet(finding *rule.Finding, job Job, c Call) {
	pipeline, name := w.loop.Pipeline(), w.offer.Func.Name()
	switch {
	case pipeline.Package == helper.Seq:
		finding.Message = ""
		if job.Insist {
			finding.Message = job.Says + "; after `funclint init` it becomes " + c.Quoted()
		}
		// Only safe fixes are counted as what init would allow.
		finding.Blocked = job.Insist && finding.Risk != ""
		finding.AfterInit = !finding.Blocked
	case pipeline.Copy == helper.NoCopy:
		finding.Blocked = true
		finding.Message = fmt.Sprintf("%s; %s has no function that does just this: give it one like %s of %s", job.Says, pipeline.Name, name, helper.SeqPath)
	case pipeline.Copy == helper.Edited:
		finding.Blocked = true
		finding.Message += fmt.Sprintf(", which your edited copy lacks: take it from %s", helper.SeqPath)
	case !w.loop.Rule.Settings.ExtendsCopy:
		finding.Blocked = true
		finding.Message += ", which `funclint -fix` adds to your copy"
	}
}
