// Changed declarations that the compiler cannot compare, such as a conditional type with a new
// branch. Each is the start of the text that the comparison reports, under a comment that says why
// released programs still compile, and which test shows it.
export const VOUCHED_FOR = [];
