package cluster

import (
	"fmt"
	"os"
	"reflect"
	"slices"
	"strings"
	"testing"

	"github.com/fxamacker/cbor/v2"

	"github.com/concord-search/concord/index/api"
	"github.com/concord-search/concord/internal/serve/transport"
	"github.com/concord-search/concord/internal/test/testkit"
)

// fieldsOf lists the path and the kind of every field that a type has on the wire.
func fieldsOf(t reflect.Type, path string) (fields []string) {
	for t.Kind() == reflect.Pointer || t.Kind() == reflect.Slice || t.Kind() == reflect.Array || t.Kind() == reflect.Map {
		t = t.Elem()
	}
	if t.Kind() != reflect.Struct {
		return []string{path + " " + t.Kind().String()}
	} else if t == reflect.TypeFor[api.Document]() || t == reflect.TypeFor[api.Stats]() { // These are always nil.
		return nil
	}
	for field := range t.Fields() {
		if field.IsExported() {
			fields = append(fields, fieldsOf(field.Type, path+"."+wireName(field))...)
		}
	}
	return fields
}

// The messages carry types of other packages, which may change with no thought of this one.
func TestTheMessagesKeepTheFieldsOfTheirVersion(t *testing.T) {
	recorded, err := os.ReadFile(fmt.Sprintf("testdata/messages-%d.txt", transport.Version))
	testkit.Must(t, err)
	then := strings.FieldsFunc(string(recorded), func(r rune) bool { return r == '\n' || r == '\r' })
	responses := fieldsOf(reflect.TypeFor[item](), "item")
	now := append(fieldsOf(reflect.TypeFor[request](), "question"), responses...)
	for _, field := range then {
		if !slices.Contains(now, field) {
			t.Errorf("%s has gone or changed; bring it back, or raise the version", field)
		}
	}
	for _, field := range responses {
		if !slices.Contains(then, field) {
			t.Errorf("%s is new, and the first fronts of this version refuse it; send it only when it is asked for, and list it", field)
		}
	}
}

func TestAShardRefusesOnlyAnOptionThatIsUsed(t *testing.T) {
	type laterQuery struct {
		Patterns []string
		Novelty  bool
	}
	for _, isUsed := range []bool{false, true} {
		later := struct{ Query *laterQuery }{&laterQuery{[]string{"a"}, isUsed}}
		encoded, err := cbor.Marshal(withoutZeros(reflect.ValueOf(later)))
		testkit.Must(t, err)
		var q request
		if err := q.decode(encoded); (err != nil) != isUsed || !isUsed && !slices.Equal(q.Query.Patterns, later.Query.Patterns) {
			t.Errorf("with the option used: %v, got %+v and %v", isUsed, q.Query, err)
		}
	}
}
