typedef pupil ---> pupil(atom, list(int)).
typedef ranking ---> [] ; [pair(int, atom)|ranking].
entry results(list(pupil), any, any).
results(list(pupil), any, any) => results(list(pupil), list(atom), atom).
average(pupil, any) => average(pupil, pair(int, atom)).
passed(ranking, int, any) => passed(ranking, int, list(atom)).
merge_sort(ranking, any) => merge_sort(ranking, ranking).
deal(ranking, any, any) => deal(ranking, ranking, ranking).
combine(ranking, ranking, any) => combine(ranking, ranking, ranking).
