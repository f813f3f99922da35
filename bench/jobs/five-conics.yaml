# Steiner's problem. The conic f touches conic j at (x[j], y[j]).
parameters:
  p[1]: general
  q[1]: general
  r[1]: general
  s[1]: general
  t[1]: general
  p[2]: general
  q[2]: general
  r[2]: general
  s[2]: general
  t[2]: general
  p[3]: general
  q[3]: general
  r[3]: general
  s[3]: general
  t[3]: general
  p[4]: general
  q[4]: general
  r[4]: general
  s[4]: general
  t[4]: general
  p[5]: general
  q[5]: general
  r[5]: general
  s[5]: general
  t[5]: general
equations:
  - for: j in 1..5
    let:
      X: x[j]
      Y: y[j]
    each:
      - a*X^2 + b*X*Y + c*Y^2 + d*X + f*Y + 1
      - p[j]*X^2 + q[j]*X*Y + r[j]*Y^2 + s[j]*X + t[j]*Y + 1000000
      - (2*a*X + b*Y + d)*(q[j]*X + 2*r[j]*Y + t[j]) = (b*X + 2*c*Y + f)*(2*p[j]*X + q[j]*Y + s[j])
      - 2*a*X + b*Y + d != 0
