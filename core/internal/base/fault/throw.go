package fault

// thrown is a fault on its way up from deep inside a recursive reader.
type thrown struct{ error }

// Throw abandons the reading with an error, unless that is nil. Catch must be waiting for it.
func Throw(err error) {
	if err != nil {
		panic(thrown{err})
	}
}

// Failf throws a fault at this place.
func (p Place) Failf(format string, args ...any) { Throw(p.Errorf(format, args...)) }

// Catch is deferred, and turns what was thrown into the function's error. Any other panic goes on.
func Catch(err *error) {
	switch cause := recover().(type) {
	case nil:
	case thrown:
		*err = cause.error
	default:
		panic(cause)
	}
}
