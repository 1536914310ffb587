% The types html and content_TAG are generated from the DTD and put in front of this text.

typedef section    ---> section(content_h1, list(subsection)).
typedef subsection ---> subsection(content_h2).

drop_b(html, any)        => drop_b(html, html).
drop_b_safely(html, any) => drop_b_safely(html, html).
drop_div(html, any)      => drop_div(html, html).
gather_links(html, any)  => gather_links(html, html).
join_b(html, any)        => join_b(html, html).
outline(html, any)       => outline(html, list(section)).
add_contents(html, any)  => add_contents(html, html).
only_contents(html, any) => only_contents(html, html).
