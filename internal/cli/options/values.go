package options

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"slices"
	"strconv"
)

// ParseParams reads the parameters of a route. The values have the form of a url.Values.
// Every error is the client's fault.
func ParseParams(route Route, values map[string][]string) (*Request, error) {
	r := new(Request)
	unknown := maps.Clone(values)
	for o := range Params(route) {
		if err := r.setParam(o, values[o.Name]); err != nil {
			return nil, err
		}
		delete(unknown, o.Name)
	}
	if len(unknown) > 0 {
		return nil, fmt.Errorf("unknown parameter %q", slices.Min(slices.Collect(maps.Keys(unknown))))
	}
	// The API leaves combinations to the Validate methods, and so takes some that the command line
	// refuses, such as kwic with csv. These are the faults that a Query cannot show.
	switch {
	case r.Given("regexp") && r.Given("edits"):
		return nil, errors.New("edits cannot be used with regexp")
	case r.Given("hamming") && !r.Given("edits"):
		return nil, errors.New("hamming needs edits")
	case r.Given("within") && !r.Given("near") || slices.Contains(r.Query.AlsoNear, ""):
		return nil, errors.New("near is empty or missing")
	}
	r.Query.Kind = r.kind()
	return r, nil
}

// setParam checks the values that were given for one parameter, and stores them or the default.
func (r *Request) setParam(o *Option, values []string) error {
	p := &o.Param
	switch {
	case len(values) == 0 && p.Required:
		return fmt.Errorf("the parameter %s is missing", o.Name)
	case len(values) == 0:
		if n, ok := p.Default.(int); ok {
			o.Number(r, int64(n))
		}
		return nil
	case len(values) > 1 && o.List == nil:
		return fmt.Errorf("%s is given more than once", o.Name)
	case len(values) > p.MaxItems && p.MaxItems > 0:
		return fmt.Errorf("%s must be given from 1 to %d times", o.Name, p.MaxItems)
	}
	switch {
	case o.Switch != nil:
		on, err := strconv.ParseBool(cmp.Or(values[0], "true"))
		if err != nil {
			return fmt.Errorf("%s must be true or false", o.Name)
		} else if !on {
			return nil
		}
		o.Switch(r)
	case o.Number != nil:
		n, err := strconv.ParseInt(values[0], 10, 64)
		if err != nil || n < p.Min || n > p.Max {
			return fmt.Errorf("%s must be a whole number from %d to %d", o.Name, p.Min, p.Max)
		}
		o.Number(r, n)
	case o.Text != nil:
		if err := o.Text(r, values[0]); err != nil {
			return err
		}
	default:
		for _, item := range values {
			o.List(r, item)
		}
	}
	r.note(o)
	return nil
}
