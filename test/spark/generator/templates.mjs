// Expressions as SQL, by the kind of their result. `{kind}` is a hole for an expression of that kind, `{T}` for one
// kind throughout, and `{a|b}` is a choice of words. In `generic`, the result is of the kind `T`.

const list = (text) => text.trim().split(/;\s+/);

const ZONE = "{'UTC'|'America/New_York'|'Asia/Kolkata'|'+02:00'|'Australia/Lord_Howe'}";
const FORMAT = "{'yyyy-MM-dd'|'yyyy/MM/dd HH:mm:ss'|'MMM d, yy'|'EEEE h:mm a'|'D Q'|'HH:mm:ss.SSS XXX'|'dd MMMM yyyy'}";
const REGEX = "{'a'|'^[ab]+'|'(a)(b)?'|'(\\\\w+) '|'(?i)(h.l)'|'([^,]*),'|'(\\\\s*)$'|'(.)\\\\1'|'(b*)'|'(\\\\p{Lu})'}";
const UNIT = "{YEAR|QUARTER|MONTH|WEEK|DAY|HOUR|MINUTE|SECOND|MILLISECOND}";
const SMALL = "{-2|-1|0|1|2|3|5}";
const COMPARE = "{=|<>|<|<=|>|>=|<=>}";
const CAST = "{CAST|TRY_CAST}";

export const LITERALS = {
  int: list("0; 1; 2; -1; 3; 7; 100; 2147483647; 5Y; 300S"),
  long: list("0L; 3L; -5L; 86400L; 4294967296; 9223372036854775807"),
  double: list("0.5D; -1.5D; 2D; 0D; 1e10; 0.1F; DOUBLE('NaN'); 2.5D"),
  decimal: list("1.5; 0.10; -2.25; 100.001; 3BD; 0.0; 12345678901234567890.123456"),
  string: list("'a'; 'b'; ''; ' '; 'ab'; ','; 'é'; 'A'; '1'; '2024-03-01'; 'true'; '12.50'; '2024-03-10 02:30:00'"),
  boolean: list("true; false"),
  binary: list("X'61'; X''; X'6162'; X'C3A9'"),
  date: list("DATE'2024-01-31'; DATE'2020-02-29'; DATE'1999-12-31'"),
  timestamp: list(
    "TIMESTAMP'2024-03-10 01:59:59'; TIMESTAMP'2024-11-03 01:30:00.5'; TIMESTAMP'1969-12-31 23:59:59.25'",
  ),
  ntz: list("TIMESTAMP_NTZ'2024-03-10 02:30:00'; TIMESTAMP_NTZ'2000-01-01 00:00:00'"),
  span: list("INTERVAL 1 DAY; INTERVAL 90 MINUTES; INTERVAL '1 02:03:04.5' DAY TO SECOND; INTERVAL -36 HOURS"),
  months: list("INTERVAL 1 MONTH; INTERVAL '1-2' YEAR TO MONTH; INTERVAL -2 YEARS"),
  ints: list("array(1, 2, 3); array(2, NULL, 2); array(0)"),
  strings: list("array('a', 'b'); array('b', NULL, '')"),
  struct: list("named_struct('p', 1, 'q', 'a')"),
  map: list("map('a', 1, 'b', NULL); map('z', 26)"),
};

export const TEMPLATES = {
  generic: list(`coalesce({T}, {T}); if({boolean}, {T}, {T}); CASE WHEN {boolean} THEN {T} WHEN {boolean} THEN {T} END;
    CASE {int} WHEN 1 THEN {T} ELSE {T} END; nvl({T}, {T}); nvl2({any}, {T}, {T}); nullif({T}, {T}); {greatest|least}({T}, {T}, {T});
    array({T}, {T})[{0|1}]; try_element_at(array({T}, {T}), {1|-1|3}); named_struct('x', {T}, 'y', {any}).x;
    map(1, {T}, 2, {T})[{1|2|3}]; {array_max|array_min}(array({T}, {T})); get(sort_array(array({T}, {T})), {0|1|2})`),
  int: list(`({int} {+|-|*|%} {int}); pmod({int}, {int}); (- {int}); abs({int}); ({int} {&|^} {int}); (~ {int});
    {try_add|try_subtract|try_multiply|try_mod}({int}, {int}); {shiftleft|shiftright|shiftrightunsigned}({int}, {int});
    bit_count({integral}); {round|bround}({int}, {-1|0|-2}); ${CAST}({scalar} AS {INT|SMALLINT|TINYINT}); hash({hashable}, {hashable});
    {length|octet_length|bit_length|ascii}({string}); length({binary}); instr({string}, {string}); locate({string}, {string}, ${SMALL});
    levenshtein({string}, {string}); find_in_set({string}, {string}); {regexp_count|regexp_instr}({string}, ${REGEX});
    {year|quarter|month|day|dayofweek|weekday|dayofyear|weekofyear}({datetime}); {hour|minute|second}({datetime});
    datediff({datetime}, {datetime}); unix_date({date}); extract({YEAR|YEAROFWEEK|WEEK|DOW|DOW_ISO|DOY|HOUR} FROM {datetime});
    extract({DAY|HOUR|MINUTE} FROM {span}); {size|array_size}({array}); size({map}); {struct}.p; {map}[{string}]; get({ints}, {int});
    reduce({ints}, 1, (most, x) -> greatest(most, x), most -> most % 5); from_csv({string}, 'a STRING, b INT').b;
    {element_at|try_element_at}({ints}, ${SMALL}); aggregate({ints}, 0, (total, x) -> total + coalesce(x, 0) % 10);
    position({string}, {string}); date_part({'month'|'dow'}, {date}); zeroifnull({int});
    nullifzero({int}); json_array_length({json}); bit_get({integral}, {0|1|7})`),
  long: list(`({long} {+|-|*|%} {integral}); ({exact} div {exact}); pmod({long}, {integral}); abs({long}); (- {long});
    ({long} {&|^} {integral}); {try_add|try_subtract|try_multiply}({long}, {integral}); {ceil|floor}({double});
    {shiftleft|shiftright|shiftrightunsigned}({long}, {int}); ${CAST}({scalar} AS LONG); xxhash64({hashable}, {hashable});
    to_unix_timestamp({datetime}); unix_timestamp(CAST({date} AS STRING), 'yyyy-MM-dd');
    crc32({binary}); {unix_seconds|unix_millis|unix_micros}({timestamp}); unix_timestamp({datetime}); factorial({int});
    timestampdiff(${UNIT}, {timestamp}, {timestamp}); array_position({ints}, {int}); width_bucket({double}, -1, 3, 4)`),
  double:
    list(`({double} {+|-|*|/|%} {number}); ({integral} / {integral}); try_divide({number}, {double}); (- {double}); abs({double});
    {sqrt|sign|rint|degrees|radians}({number});
    (pi() * e() + {small});
    {round|bround}({double}, ${SMALL}); nanvl({double}, {double});
    pmod({double}, {double}); ${CAST}({scalar} AS {DOUBLE|FLOAT}); months_between({datetime}, {datetime}); ({numeral} {+|*} {double})`),
  decimal:
    list(`({decimal} {+|-|*|/|%} {exact}); ({exact} {+|-|*|/} {decimal}); pmod({decimal}, {exact}); (- {decimal}); abs({decimal});
    {try_add|try_subtract|try_multiply|try_divide}({decimal}, {exact}); {round|bround|ceil|floor}({decimal}, ${SMALL});
    {ceil|floor|round}({decimal}); ${CAST}({scalar} AS {DECIMAL(5,2)|DECIMAL(10,0)|DECIMAL(20,8)|DECIMAL(38,18)});
    extract(SECOND FROM {datetime}); try_to_number({numeral}, {'999'|'S999.9'|'000'|'9MI'})`),
  string: list(`CAST({any} AS STRING); concat({string}, {scalar}); concat_ws({string}, {string}, {strings}); {struct}.q;
    {upper|lower|initcap|trim|ltrim|rtrim|reverse|soundex|mask}({string}); substring({string}, ${SMALL}, ${SMALL}); substr({string}, {int});
    {left|right|repeat}({string}, ${SMALL}); {lpad|rpad}({string}, {0|2|7}, {string}); trim({BOTH|LEADING|TRAILING} {string} FROM {string});
    {replace|translate}({string}, {string}, {string}); overlay({string}, {string}, {1|2|9}, {0|1|3}); split_part({string}, {string}, {1|2|-1});
    substring_index({string}, {string}, ${SMALL}); regexp_replace({string}, ${REGEX}, {'-'|'<$0>'|''}); regexp_extract({string}, ${REGEX}, {0|1});
    regexp_substr({string}, ${REGEX}); {md5|sha1|base64|hex}({binary}); sha2({string}, {224|256|384|512}); {hex|bin}({integral});
    conv({numeral}, {10|16}, {2|16|-10}); format_number({number}, {0|2}); format_string('%s-%5d', {string}, {int}); chr({int});
    elt({1|2}, {string}, {string}); date_format({datetime}, ${FORMAT}); from_unixtime({int}); {dayname|monthname}({date});
    array_join({strings}, '-'{|, '?'}); get_json_object({json}, {'$.a'|'$.c[2]'|'$.a.b'|'$[1]'|'$.c[*]'|'$'}); url_encode({string});
    to_json(named_struct('v', {any})); decode({binary}, 'UTF-8'); typeof({any}); space({small}); url_decode(url_encode({string})); try_url_decode({string});
    to_char({decimal}, {'999D99'|'S0,000.0'|'$99999.99MI'}); to_csv(named_struct('a', {string}, 'b', {scalar})); schema_of_json('[1, 2.5]');
    try_parse_url(concat('http://u@h.example:80/p?k=', {string}, '#f'), {'HOST'|'QUERY'|'PATH'|'REF'}); current_timezone();
    btrim({string}, {string})`),
  boolean:
    list(`({T} ${COMPARE} {T}); ({number} ${COMPARE} {number}); ({datetime} ${COMPARE} {datetime}); ({numeral} ${COMPARE} {number});
    ({boolean} AND {boolean}); ({boolean} OR {boolean}); (NOT {boolean}); ({any} IS {NULL|NOT NULL}); ({T} {IN|NOT IN} ({T}, {T}));
    ({int} {IN|NOT IN} (1, 2, {3|NULL|2.5})); ({string} IN ('a', 'ab', {'A'|NULL})); ({number} BETWEEN {number} AND {number}); isnan({double});
    ({string} {LIKE|ILIKE|NOT LIKE} {'a%'|'%b%'|'_'|'%\\\\%%'|'%c'|'a_c%'}); ({string} RLIKE ${REGEX}); ${CAST}({scalar} AS BOOLEAN);
    {startswith|endswith|contains}({string}, {string}); array_contains({ints}, {integral}); arrays_overlap({ints}, {ints});
    {exists|forall}({ints}, x -> x > {int}); map_contains_key({map}, {string}); luhn_check({numeral}); equal_null({T}, {T});
    like({string}, {'a!%%'|'%b'}, '!'); ({T} IS DISTINCT FROM {T})`),
  binary:
    list(`CAST({string} AS BINARY); encode({string}, {'UTF-8'|'UTF-16BE'}); concat({binary}, {binary}); unhex(hex({integral}));
    unbase64(base64({binary})); try_to_binary({string}, {'hex'|'base64'|'utf-8'})`),
  date: list(`${CAST}({datetime} AS DATE); TRY_CAST({string} AS DATE); {date_add|date_sub|add_months}({date}, {small}); last_day({date});
    next_day({date}, {'Mon'|'SUNDAY'|'th'}); trunc({date}, {'year'|'MM'|'week'|'quarter'|'day'}); ({date} {+|-} {months}); ({date} {+|-} {small});
    make_date(2024, {small}, {1|29|31}); to_date(date_format({date}, 'dd/MM/yyyy'), 'dd/MM/yyyy'); date_from_unix_date({small}); to_date({datetime});
    {try_add|try_subtract}({date}, {months})`),
  timestamp:
    list(`CAST({datetime} AS TIMESTAMP); ${CAST}({number} AS TIMESTAMP); TRY_CAST({string} AS TIMESTAMP); ({timestamp} {+|-} {span});
    ({timestamp} {+|-} {months}); date_trunc({'YEAR'|'month'|'week'|'DAY'|'hour'|'minute'|'second'|'quarter'}, {datetime});
    {from_utc_timestamp|to_utc_timestamp}({timestamp}, ${ZONE}); {timestamp_seconds|timestamp_millis|timestamp_micros}({int});
    timestampadd(${UNIT}, {small}, {timestamp}); make_timestamp(2024, 3, 10, {small}, 30, {1.5|60}{|, 'Asia/Tokyo'}); try_to_timestamp({string});
    to_timestamp(date_format({timestamp}, 'yyyy.MM.dd HH:mm'), 'yyyy.MM.dd HH:mm'); try_add({timestamp}, {span});
    try_make_timestamp(2023, {small}, 29, 1, 2, 3); to_timestamp_ltz({datetime})`),
  ntz: list(`CAST({datetime} AS TIMESTAMP_NTZ); ({ntz} {+|-} {span}); ({ntz} + {months}); convert_timezone(${ZONE}, ${ZONE}, {ntz});
    make_timestamp_ntz(2024, 2, 29, 1, {small}, 0); to_timestamp_ntz(CAST({date} AS STRING))`),
  span: list(`({datetime} - {datetime}); ({span} {+|-} {span}); ({span} {*|/} {number}); (- {span}); make_dt_interval({small}, {small}, 0, 1.5);
    try_divide({span}, {int})`),
  months: list("({months} {+|-} {months}); ({months} * {small}); make_ym_interval({small}, {small}); abs({months})"),
  ints: list(`array({int}, {int}); {array_distinct|array_compact|reverse|sort_array|array_sort}({ints}); sort_array({ints}, false);
    {array_union|array_intersect|array_except|concat}({ints}, {ints}); {array_append|array_prepend|array_remove}({ints}, {int});
    slice({ints}, {1|2|-1}, {0|1|5}); array_insert({ints}, {1|3|-1|-6}, {int}); array_repeat({int}, ${SMALL}); sequence({small}, {small});
    transform({ints}, (x, at) -> x % 7 + at + {small}); filter({ints}, x -> x > {int}); zip_with({ints}, {ints}, (x, z) -> coalesce(x, z));
    flatten(array({ints}, {ints})); map_values({map}); transform({strings}, x -> length(x)); from_json({json}, 'ARRAY<INT>');
    arrays_zip({ints}, {strings})['0']; transform({ints}, x -> size(filter({ints}, z -> z < x)))`),
  strings:
    list(`array({string}, {string}); split({string}, {','|' '|''|'[ab]'}{|, 2}); map_keys({map}); CAST({ints} AS ARRAY<STRING>);
    {array_distinct|sort_array|array_sort}({strings}); {array_union|array_except}({strings}, {strings}); regexp_extract_all({string}, ${REGEX}, 0);
    map_entries({map}).key; json_object_keys({json})`),
  struct: list(
    "named_struct('p', {int}, 'q', {string}); CAST(from_json({json}, 'a INT, b STRING') AS STRUCT<p: INT, q: STRING>)",
  ),
  map: list(`map(coalesce({string}, 'k'), {int}); map_filter({map}, (k, v) -> v > {int}); transform_values({map}, (k, v) -> length(k) + v);
    transform_keys({map}, (k, v) -> concat(k, '!')); map_concat({map}, map('other', {int})); map_from_entries(map_entries({map}));
    map_zip_with({map}, {map}, (k, v, z) -> coalesce(v, z)); map_from_arrays(array('a', 'b'), array({int}, {int}));
    CAST(str_to_map(concat('a:1,b:', {small})) AS MAP<STRING, INT>)`),
};

/** The last bit of these depends on the machine's maths library, so nothing may be built on them. */
export const INEXACT_FUNCTIONS =
  list(`{cbrt|exp|expm1|ln|log2|log10|log1p}({number}); {pow|atan2|hypot|log}({number}, {number});
  {atan|tanh|asin|acos|sinh|cosh|asinh}({double}); {sin|cos|tan|cot|sec|csc|acosh|atanh}({small})`);

/** Aggregates whose results do not depend on the order of the rows. */
export const AGGREGATES =
  list(`count(*); count({any}); count(DISTINCT {key}); count(DISTINCT {key}, {key}); count_if({boolean});
  {sum|try_sum}({exact}); sum(DISTINCT {exact}); {avg|try_avg}({decimal}); avg({small}); {min|max}({key}); {bool_and|bool_or}({boolean});
  {bit_and|bit_or|bit_xor}({integral}); sort_array({collect_list|collect_set}({int})); sort_array({collect_list|collect_set}({string}));
  {sum|avg|max}({span}); {count|min|max}({key}) FILTER (WHERE {boolean}); sum({small}) FILTER (WHERE {boolean}); median({small});
  percentile({small}, {0.25|0.5|array(0, 0.75)}); percentile_approx({int}, {0.5|0.9}); mode({int}, true); approx_count_distinct({small});
  {percentile_cont|percentile_disc}(0.25) WITHIN GROUP (ORDER BY {small}{| DESC}); mode() WITHIN GROUP (ORDER BY {small}{| DESC});
  {max_by|min_by}({'x'|1}, {key}); approx_percentile({small} * 1.5, array(0.1, 0.5))`);

/** These round differently in another order, so nothing may be built on them. */
export const INEXACT_AGGREGATES =
  list(`{sum|avg}({small} / 7); {stddev|stddev_pop|variance|var_pop}({small}); {skewness|kurtosis}({small});
  {covar_pop|covar_samp|regr_count|regr_avgx|regr_avgy|regr_sxx|regr_syy|regr_sxy}({small}, {small})`);

export const WINDOW_FUNCTIONS =
  list(`{row_number|rank|dense_rank|percent_rank|cume_dist}(); ntile({1|2|3}); {lag|lead}({any}{|, 2|, 0});
  {lag|lead}({T}, 1, {T}); {lag|lead}({any}) IGNORE NULLS`);

export const FRAMED_FUNCTIONS =
  list(`count(*); count({any}); sum({exact}); avg({small}); {min|max}({key}); collect_list({int});
  {first|last|first_value|last_value}({any}){| IGNORE NULLS}; nth_value({any}, 2){| IGNORE NULLS}; bool_or({boolean})`);
