% SWI-Prolog's library(debug).

exports([assertion/1, debug_message_context/1, list_debug_topics/0, list_debug_topics/1]).
:- meta_predicate assertion(0).

debug(any) => debug(any).
nodebug(any) => nodebug(any).
debug(any, any, any) => debug(any, any, any).
debugging(any) => debugging(any).
debugging(any, any) => debugging(any, any).
