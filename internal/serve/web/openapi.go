package web

import (
	"bytes"
	_ "embed"
	"encoding/json"
	"fmt"
	"math"
	"net/http"
	"sync"

	"github.com/concord-search/concord/internal/cli/options"
)

// openAPIOutline is the OpenAPI document without the parameters of the API's routes.
//
//go:embed openapi.json
var openAPIOutline []byte

// openAPI returns the whole document. It inserts each route's parameters as text, after the
// operationId, because decoding and encoding the outline would lose its order and layout.
var openAPI = sync.OnceValue(func() []byte {
	const indent = "\n        "
	document := openAPIOutline
	for _, route := range apiRoutes {
		var lines [][]byte
		for option := range options.Params(route.params) {
			encoded, _ := json.Marshal(describeParameter(option)) // Strings and numbers always encode.
			lines = append(lines, append([]byte(indent+"  "), encoded...))
		}
		id := fmt.Appendf(nil, `"operationId": %q,`, route.name)
		filled := fmt.Appendf(nil, `%s%s"parameters": [%s%s],`, id, indent, bytes.Join(lines, []byte(",")), indent)
		document = bytes.Replace(document, id, filled, 1)
	}
	return document
})

func serveOpenAPI(w http.ResponseWriter, _ *http.Request) {
	w.Header().Set("Content-Type", jsonType)
	_, _ = w.Write(openAPI()) // An error means that the client has gone.
}

// A parameter is a Parameter Object of OpenAPI 3.0.
type parameter struct {
	Name        string `json:"name"`
	In          string `json:"in"`
	Description string `json:"description"`
	Schema      Schema `json:"schema"`
	Required    bool   `json:"required,omitempty"`
}

// A Schema describes the values of a parameter. It is a Schema Object of OpenAPI 3.0, and a JSON Schema too.
type Schema struct {
	Type     string   `json:"type"`
	Minimum  *int64   `json:"minimum,omitempty"`
	Maximum  int64    `json:"maximum,omitempty"`
	Default  any      `json:"default,omitempty"`
	Enum     []string `json:"enum,omitempty"`
	Items    *Schema  `json:"items,omitempty"`
	MaxItems int      `json:"maxItems,omitempty"`
}

func describeParameter(o *options.Option) parameter {
	return parameter{Name: o.Name, In: "query", Description: o.Param.Doc, Required: o.Param.Required, Schema: SchemaOf(o)}
}

// SchemaOf describes the values that an option takes as a parameter.
func SchemaOf(o *options.Option) (s Schema) {
	switch {
	case o.Switch != nil:
		s = Schema{Type: "boolean"}
	case o.Number != nil:
		s = Schema{Type: "integer", Minimum: new(o.Param.Min), Default: o.Param.Default}
		if o.Param.Max < math.MaxInt32 { // A larger bound only guards against overflow.
			s.Maximum = o.Param.Max
		}
	case o.Text != nil:
		s = Schema{Type: "string", Enum: o.Param.Enum}
	default:
		s = Schema{Type: "array", Items: &Schema{Type: "string"}, MaxItems: o.Param.MaxItems}
	}
	return s
}
