package manual

import (
	"cmp"
	"reflect"
	"slices"
	"strings"
)

// A Shape is what encoding/json can write for some values.
type Shape struct {
	// Keys are paths such as "wave.file". A list is written "failures[]", and a map "vars.NAME".
	Keys []string
	// Structs are the types that the keys come from.
	Structs []reflect.Type
}

// ShapeOf returns the keys of structs, at any depth. A struct that holds itself is listed only at its outer place.
func ShapeOf(values ...any) Shape {
	var shape Shape
	for _, value := range values {
		shape.add(reflect.TypeOf(value), "", nil)
	}
	slices.Sort(shape.Keys)
	shape.Keys = slices.Compact(shape.Keys)
	return shape
}

func (s *Shape) add(t reflect.Type, prefix string, within []reflect.Type) {
	if t.Kind() != reflect.Struct || slices.Contains(within, t) {
		return
	}
	within = append(slices.Clone(within), t)
	s.Structs = append(s.Structs, t)
	for i := range t.NumField() {
		field := t.Field(i)
		tag := field.Tag.Get("json")
		name, _, _ := strings.Cut(tag, ",")
		element, suffix := unwrap(field.Type)
		switch {
		case tag == "-":
		case field.Anonymous && name == "" && element.Kind() == reflect.Struct && suffix == "":
			s.add(element, prefix, within)
		case field.IsExported():
			key := prefix + cmp.Or(name, field.Name) + suffix
			s.Keys = append(s.Keys, key)
			s.add(element, key+".", within)
		}
	}
}

// unwrap returns the type inside any pointers, lists and maps, and how a path spells the way there.
func unwrap(t reflect.Type) (element reflect.Type, suffix string) {
	for {
		switch t.Kind() {
		case reflect.Pointer:
		case reflect.Slice, reflect.Array:
			suffix += "[]"
		case reflect.Map:
			suffix += ".NAME"
		default:
			return t, suffix
		}
		t = t.Elem()
	}
}
