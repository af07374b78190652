package page

import (
	"strconv"
	"testing"
)

// The time for each sheet should not grow with their number.
func BenchmarkRenderManySheets(b *testing.B) {
	for _, n := range []int{300, 1200, 4800} {
		b.Run(strconv.Itoa(n), func(b *testing.B) {
			for b.Loop() {
				sheets := make([]*Sheet, n)
				for i := range sheets {
					table := Range{1, 1, 2, 2}
					s := &Sheet{Name: "Week " + strconv.Itoa(i), Columns: make([]Column, 2), FrozenRows: 1, PrintArea: table}
					s.Add(Header("Order"), Header("Cost"))
					s.Add(Text("a"), Number(1, "0"))
					if i%2 == 0 {
						s.Filter = table
					} else {
						s.Chart = &Chart{Place: table, Categories: Down(1, 2, 2), Series: []Series{{Name: Down(2, 1, 1), Values: Down(2, 2, 2)}}}
					}
					sheets[i] = s
				}
				if _, err := Render(b.Context(), sheets, false); err != nil {
					b.Fatal(err)
				}
			}
		})
	}
}
