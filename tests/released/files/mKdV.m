(* Written by laxcore. *)
(*  *)
(* L2M - M1L = 0 on all solutions, by exact computation. The pair is strong. *)
nameINPUT = "mKdV";
ddEQ = {p*(x[0,0,0]*x[1,0,0] + x[0,1,0]*x[1,1,0]) - q*(x[0,0,0]*x[0,1,0] + x[1,0,0]*x[1,1,0])};
ddeEquationListINPUT = ddEQ;
latticeParameters = {{p, q, k}};
laxPairMatrixL = {{k*x[0,0,0], -p*x[0,0,0]*x[1,0,0]},
    {p, -k*x[1,0,0]}};
laxPairMatrixM = {{k*x[0,0,0], -q*x[0,0,0]*x[0,1,0]},
    {q, -k*x[0,1,0]}};
explicitScalars = True;
tFunc = 1/x[0,0,0];
sFunc = 1/x[0,0,0];
