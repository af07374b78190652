package generate

// BooksPerSize is how many books the paper draws of each class and size.
const BooksPerSize = 20

// Size is one row of the paper's tables.
type Size struct {
	Class             string
	Orders, Customers int
}

// PaperSizes returns the rows of the paper's Table 2 (class A) and Table 3 (class B).
func PaperSizes() []Size {
	var sizes []Size
	for _, class := range []string{"A", "B"} {
		for orders := 5; orders <= 25; orders += 5 {
			for customers := 5; customers <= orders; customers += 5 {
				sizes = append(sizes, Size{class, orders, customers})
			}
		}
	}
	return sizes
}
