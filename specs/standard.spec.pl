% The types that every specification can use.

typedef number ---> @rational ; @float.
typedef atomic ---> @number ; @atom ; @string ; @blob ; [].
typedef callable ---> @atom ; @compound.
typedef bool ---> true ; false.
typedef list(A) ---> [] ; [A|list(A)].
typedef pair(K, V) ---> K-V.
typedef empty_list ---> [].
typedef comparison ---> (<) ; (=) ; (>).
typedef char_or_code ---> @atom ; @nat.
typedef text ---> @atomic ; [char_or_code|list(char_or_code)].
typedef stream ---> @atom ; @blob ; '$stream'(int).

% A list whose tail may still be unbound. For call types only.
typedef open_list(A) ---> @var ; [] ; [A|open_list(A)].

% What phrase/2,3 accept: they look no further than the first cell.
typedef unbound_or_list ---> @var ; [] ; [any|any].

% Ground arithmetic, with the functions of all the dialects.
typedef expr ---> @number ; @string ; [char_or_code|empty_list]
  ; pi ; e ; inf ; infinite ; nan ; epsilon ; max_integer ; min_integer ; max_tagged_integer ; min_tagged_integer
  ; random ; random_float ; cputime ; realtime
  ; +(expr) ; -(expr) ; \(expr) ; expr+expr ; expr-expr ; expr*expr ; expr/expr ; expr//expr ; expr**expr ; expr^expr
  ; mod(expr, expr) ; rem(expr, expr) ; div(expr, expr) ; rdiv(expr, expr) ; gcd(expr, expr) ; lcm(expr, expr)
  ; expr>>expr ; expr<<expr ; expr/\expr ; expr\/expr ; xor(expr, expr) ; \(expr, expr) ; '#'(expr, expr)
  ; min(expr, expr) ; max(expr, expr) ; minr(expr, expr) ; maxr(expr, expr) ; cmpr(expr, expr)
  ; abs(expr) ; sign(expr) ; copysign(expr, expr) ; nexttoward(expr, expr) ; roundtoward(expr, atom)
  ; succ(expr) ; inc(expr) ; dec(expr) ; plus(expr, expr) ; eval(expr) ; random(expr) ; powm(expr, expr, expr)
  ; integer(expr) ; float(expr) ; rational(expr) ; rationalize(expr) ; numerator(expr) ; denominator(expr)
  ; truncate(expr) ; trunc(expr) ; round(expr) ; floor(expr) ; ceiling(expr) ; ceil(expr)
  ; float_integer_part(expr) ; float_fractional_part(expr)
  ; msb(expr) ; lsb(expr) ; popcount(expr) ; getbit(expr, expr)
  ; sqrt(expr) ; exp(expr) ; exp(expr, expr) ; log(expr) ; log(expr, expr) ; log2(expr) ; log10(expr)
  ; sin(expr) ; cos(expr) ; tan(expr) ; cot(expr) ; sinh(expr) ; cosh(expr) ; tanh(expr) ; coth(expr)
  ; asin(expr) ; acos(expr) ; atan(expr) ; acot(expr) ; asinh(expr) ; acosh(expr) ; atanh(expr) ; acoth(expr)
  ; atan(expr, expr) ; atan2(expr, expr) ; acot2(expr, expr) ; lgamma(expr) ; erf(expr) ; erfc(expr).
