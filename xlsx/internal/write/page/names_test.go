package page

import (
	"strings"
	"testing"
)

func TestNames(t *testing.T) {
	names := Names{}
	names.Take("ORDERS costs")
	for _, c := range [][3]string{
		{"Orders", " Schedule", "Orders Schedule"},
		{"Orders", " Costs", "Orders (2) Costs"},
		{"Production orders week 12", " Schedule", "Production…ers week 12 Schedule"},
		{"Production orders, others week 12", " Schedule", "Productio…week 12 (2) Schedule"},
		{"'a/b [1]'", "", "a-b -1-"},
		{"history", "", "history (2)"},
		{strings.Repeat("😀", 15), " Costs", "😀😀😀😀😀😀…😀😀😀😀😀😀 Costs"},
	} {
		if got := names.New(c[0], c[1]); got != c[2] {
			t.Errorf("%q + %q: got %q, want %q", c[0], c[1], got, c[2])
		}
	}
}
