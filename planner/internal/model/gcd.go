package model

// GCD returns the greatest common divisor of two amounts that are not negative.
func GCD[T ~int64](a, b T) T {
	for b != 0 {
		a, b = b, a%b
	}
	return a
}
