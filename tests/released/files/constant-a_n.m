(* Written by laxcore. *)
(*  *)
(* L2M - M1L = 0 on all generic solutions, by exact computation. Strong: the Lax equation *)
(* holds on no other hypersurface; smaller sets are not tested. *)
nameINPUT = "";
ddEQ = {(x[0,0,0] - x[1,1,0])*(x[1,0,0] - x[0,1,0]) - a$n*(p - q)};
ddeEquationListINPUT = ddEQ;
latticeParameters = {{p, q, k}};
laxPairMatrixL = {{x[0,0,0], a$n*(p - k) - x[0,0,0]*x[1,0,0]},
    {1, -x[1,0,0]}};
laxPairMatrixM = {{x[0,0,0], a$n*(q - k) - x[0,0,0]*x[0,1,0]},
    {1, -x[0,1,0]}};
explicitScalars = True;
tFunc = 1;
sFunc = 1;
