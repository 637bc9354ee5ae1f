"""The triangle with corners (0, 0), (3, 0) and (0, 2), as other tools and people write it."""

NORMALIZ = [
    "/* a\ntriangle */ amb_space 2 inhom_inequalities 1 -2 -3 6 nonnegative SupportHyperplanes",
    "amb_space 2\nsigns\n1 1\nconstraints 1\n2 3 <= 6",
    "amb_space 2\nconstraints 3 symbolic\nx[1] >= 0;\n1/3x[1] + 0.5x[2] <= 1;\n2x[2] + 5 >= 5;",
    "amb_space auto\nvertices [[0 0 1] [6 0 2] [0 2 1]]",
    "amb_space 2\nvertices transpose 3\n0 3 0\n0 0 2\n1 1 1",
    "amb_space 2\ninequalities 2 sparse\n1:1;\n2:1;\ninhom_inequalities 1 sparse 1:-2 2:-3 3:6;",
    "amb_space 3\npolytope 3\n0 0\n3 0\n0 2",
]
SPELLINGS = [
    *NORMALIZ,
    "DIM = 2\nCOMMENT\nx1 <= 1 is no row\nLOWER_BOUNDS\n1 1\nINEQUALITIES_SECTION\n"
    "( 1) -4/15x1-2/5 x2 => -4/5\n( 2) x1 >= 0 # 2\n( 3) -x2 =< 0\nEND\n"
    "strong validity table :\n1 | *",
    "DIM=2\nCONV_SECTION\n0 0\n6/2 0\nEND\nCONV_SECTION\n0 2\nEND",
    "Inequalities:\n2 3 -6\n-1 0 0\n0 -1 0\nEND",
    "INDEX\nu v\nMaps:\nv u\nInequalities\n2u +3v <= 6\n-u <= 0\nv >= 0",
    "2 points\n3\n0 0 3 0\n0 2",
    "2 1\n1 0.5\n3\n3\n2 3 -6\n-1 0 0\n0 -1 0",
    "1 3\n6 -2 -3\nnonnegative 2 1 2",
    "x2,RHS,x1\n3,6,2\n-1,0,0\n0,0,-1",
    "# b x1 x2\n6 2 3\n0 -1 0\n0 0 -1",
    "x2,x1,name\n0,0,oak\n0,3,ash\n2,0,elm",
    "x y\n1 0 0\n2 3 0\n5 0 2",
    "triangle H-representation nonnegative begin 1 3 integer\n6 -2 -3\nend",
    "from the H-representation\nV-representation\nbegin\n3 3 rational\n7 0 0\n1/3 1 0\n2 0 4\nend",
]
