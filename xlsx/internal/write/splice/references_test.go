package splice

import "testing"

func TestRedirect(t *testing.T) {
	names := map[string]string{"A Costs": "A Costs (kept)", "O'Neil": "O'Neil 2", "Orders": "Orders"}
	move := func(s span) (span, bool) {
		moved := span{first: names[s.first], last: names[s.last]}
		return moved, !s.external && moved.first != "" && moved.last != ""
	}
	for formula, want := range map[string]string{
		`'A Costs'!C7+Orders!A1*B2`:    `'A Costs (kept)'!C7+Orders!A1*B2`,
		`'O''Neil'!A1&"'A Costs'!C7"`:  `'O''Neil 2'!A1&"'A Costs'!C7"`,
		`SUM('Orders:A Costs'!C7)`:     `SUM('Orders:A Costs (kept)'!C7)`,
		`SUM(Orders:'A Costs'!C7)`:     `SUM('Orders:A Costs (kept)'!C7)`,
		`Gone!A1+[1]Orders!A1+#REF!A1`: `#REF!A1+#REF!A1+#REF!A1`,
		`IF(A1,#DIV/0!,#VALUE!)`:       `IF(A1,#DIV/0!,#VALUE!)`,
		`SUM(Orders!A1:Orders!$B$2)`:   `SUM(Orders!A1:Orders!$B$2)`,
		`SUM(Orders!A1:'A Costs'!B2)`:  `SUM(Orders!A1:'A Costs (kept)'!B2)`,
	} {
		if got := redirect(formula, move); got != want {
			t.Errorf("%s has become %s, want %s", formula, got, want)
		}
	}
}
