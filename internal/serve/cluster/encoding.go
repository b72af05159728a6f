package cluster

import (
	"cmp"
	"errors"
	"math"
	"reflect"
	"strings"

	"github.com/fxamacker/cbor/v2"
)

// Messages are CBOR, under the names of the Go fields. These rules let a cluster be upgraded one server at a time:
//
//   - A request leaves out every field that is zero, so an option that is not used is not sent.
//   - A shard refuses a request with a field that it does not know, since it would have to ignore that option.
//   - A front passes over the fields of a response that it does not know.
//
// So a new option needs nothing here. A renamed field keeps its old name in a cbor tag. To remove a field, raise
// [transport.Version].

var (
	requestDecoding  = newDecoding(cbor.ExtraDecErrorUnknownField)
	responseDecoding = newDecoding(cbor.ExtraDecErrorNone)
)

func newDecoding(refused cbor.ExtraDecErrorCond) cbor.DecMode {
	mode, _ := cbor.DecOptions{ // These options are constant, and valid.
		UTF8:              cbor.UTF8DecodeInvalid, // Paths and patterns need not be UTF-8.
		ExtraReturnErrors: refused, MaxArrayElements: math.MaxInt32, MaxMapPairs: math.MaxInt32,
	}.DecMode()
	return mode
}

func (q *request) encode() ([]byte, error) { return cbor.Marshal(withoutZeros(reflect.ValueOf(q))) }

func (q *request) decode(encoded []byte) error {
	err := requestDecoding.Unmarshal(encoded, q)
	if _, ok := errors.AsType[*cbor.UnknownFieldError](err); ok {
		return errors.New("the request uses an option that this replica's release lacks; upgrade the replica")
	}
	return err
}

// withoutZeros returns a value in which each struct has become a map of its fields that are not zero.
func withoutZeros(v reflect.Value) any {
	switch {
	case v.Kind() == reflect.Pointer && !v.IsNil():
		return withoutZeros(v.Elem())
	case v.Kind() == reflect.Slice && v.Type().Elem().Kind() == reflect.Struct:
		elements := make([]any, v.Len())
		for i := range elements {
			elements[i] = withoutZeros(v.Index(i))
		}
		return elements
	case v.Kind() == reflect.Struct:
		fields := map[string]any{}
		for field, value := range v.Fields() {
			if field.IsExported() && !value.IsZero() {
				fields[wireName(field)] = withoutZeros(value)
			}
		}
		return fields
	}
	return v.Interface()
}

// wireName returns the name under which a field is sent. A cbor tag keeps the old name of a renamed field.
func wireName(field reflect.StructField) string {
	name, _, _ := strings.Cut(field.Tag.Get("cbor"), ",")
	return cmp.Or(name, field.Name)
}
