package revise

import (
	"reflect"
	"testing"
	"time"

	"batchplan/planner"
	"batchplan/xlsx/internal/source"
)

// eachChange makes every value within v differ from zero in turn, and calls visit meanwhile.
func eachChange(v reflect.Value, path string, visit func(path string)) {
	old := reflect.New(v.Type()).Elem()
	old.Set(v)
	defer v.Set(old)
	switch {
	case v.Type() == reflect.TypeFor[time.Time]():
		v.Set(reflect.ValueOf(time.Unix(1e9, 0)))
	case v.Kind() == reflect.Struct:
		for i := range v.NumField() {
			eachChange(v.Field(i), path+"."+v.Type().Field(i).Name, visit)
		}
		return
	case v.Kind() == reflect.Pointer:
		v.Set(reflect.New(v.Type().Elem()))
		eachChange(v.Elem(), path, visit)
	case v.Kind() == reflect.Slice:
		v.Set(reflect.MakeSlice(v.Type(), 1, 1))
		eachChange(v.Index(0), path, visit)
	case v.Kind() == reflect.Array:
		eachChange(v.Index(1), path, visit)
		return
	case v.Kind() == reflect.Map:
		v.Set(reflect.MakeMap(v.Type()))
		v.SetMapIndex(reflect.Zero(v.Type().Key()), reflect.Zero(v.Type().Elem()))
	case v.Kind() == reflect.String:
		v.SetString("x")
	case v.Kind() == reflect.Bool:
		v.SetBool(true)
	default:
		v.SetInt(1)
	}
	visit(path)
}

func TestTheDigestCoversTheWholeBook(t *testing.T) {
	sheet := &source.Sheet{Book: &planner.OrderBook{}}
	seen := map[string]string{digestOf(sheet, ""): "nothing"}
	eachChange(reflect.ValueOf(sheet.Book).Elem(), "", func(path string) {
		digest := digestOf(sheet, "")
		if other, again := seen[digest]; again != (len(sheet.Book.Frozen) > 0) {
			t.Errorf("%s has the digest of %q", path, other)
		}
		seen[digest] = path
	})
	if len(seen) < 50 {
		t.Errorf("only %d values were tried", len(seen))
	}
}

func TestFormat1KnewNoNewField(t *testing.T) {
	sheet := &source.Sheet{Book: &planner.OrderBook{Orders: []planner.Order{{ID: "a"}}}}
	before := format1DigestOf(sheet, "")
	sheet.Book.Orders[0].PenaltyPerDay = 1
	if after := format1DigestOf(sheet, ""); before == "" || after != "" {
		t.Errorf("the digest was %q, and is %q with a penalty per day", before, after)
	}
}
