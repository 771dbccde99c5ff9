// Package model states optimisation problems: continuous, binary and integer
// variables, rows over nonlinear expressions, and an objective.
//
// An [Expr] is an immutable handle, so one expression can serve many rows.
// Rows and variables come in named families, and a row called balance[H1,2]
// keeps that name in every exported format.
//
// Building a model needs no error checks. The first mistake, such as a NaN bound
// or a variable of another model, is kept, and [Model.Err] and every writer
// return it.
//
// Building an expression adds to the model of its variables, so only one
// goroutine may do it at a time. Any number may read a finished model.
package model
