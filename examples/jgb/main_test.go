package main

func Example() {
	main()
	// Output:
	// Basket of FUT_JBL 201603
	//   JB328  0.6%  2023-03-20  factor 0.695006
	//   JB329  0.8%  2023-06-20  factor 0.697881
	//   JB335  0.5%  2024-09-20  factor 0.637931
	//   JB341  0.3%  2025-12-20  factor 0.583818
	// settlement: JB342 is not deliverable into FUT_JBL 201603: it was not issued 3 months before the delivery month (Rule 34-4)
	//
	// Invoice for 2 long and 5 short at 151.23
	//   JB328  face 200000000  payment 210211514  accrued   6575  total 210218089
	//   JB329  face 100000000  payment 105540543  accrued 203835  total 105744378
	// delivery FUT_JBL_160314 +315962467 due 2016-03-22 (Clearing Rule 4-7)
}
