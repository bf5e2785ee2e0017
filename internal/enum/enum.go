// Package enum names the values of small enumerations.
package enum

import "strconv"

// Name returns names[v], or "invalid(v)" for a value that has no name.
func Name[T ~uint8](v T, names ...string) string {
	if int(v) < len(names) && names[v] != "" {
		return names[v]
	}
	return "invalid(" + strconv.Itoa(int(v)) + ")"
}
