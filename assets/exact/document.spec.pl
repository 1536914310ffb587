% The tag of an element decides what may be inside it, so these types have
% several alternatives with one constructor. Only `telltale prove` can use them.

typedef block  ---> element(para, list(inline)) ; element(bullets, items).
typedef inline ---> text(atom) ; element(bold, list(inline)).
typedef point  ---> element(item, list(block)) ; element(draft, list(block)).
typedef items  ---> [point|list(point)].      % at least one

typedef para    ---> para.
typedef bullets ---> bullets.
typedef bold    ---> bold.
typedef item    ---> item.
typedef draft   ---> draft.

plain(list(block), any)    => plain(list(block), list(block)).
released(list(block), any) => released(list(block), list(block)).
