odd_ids <- c("007", "7", "7.0", "NA", "=1+1", "'=1+1", " a", "a", "a ", "say \"a\", b", "two\nlines", "Z\u00fcrich")
id_types <- list(
  text = function(n) c(odd_ids, sprintf("%03d", 100:200))[n],
  integer = function(n) 100000L * n,
  double = function(n) n / 3,
  large = function(n) 2^60 + 1024 * n,
  factor = function(n) factor(n, 50:1, ordered = TRUE),
  date = function(n) as.Date("2020-03-01") + n
)
for (type in names(id_types)) {
  test(paste("ids come back as they went in:", type), {
    renamed <- function(frame) replace(frame, "week", list(id_types[[type]](match(frame$week, unique(frame$week)))))
    expect_same(predict(model, renamed(new)), renamed(expected))
  })
}

odd_names <- list(
  c("--help", "-o", "a=b,c", "$(touch x); y | z"),
  c(" week ", "the \"hour\"\n(local)", "=SUM(A1)", "range: low"),
  c("2", "1", "3", "4"),
  c("age_min", "age_max", "humidit\u00e9", "\u6e29\u5ea6")
)
for (odd in odd_names) {
  test(paste("any name stays a name:", odd[1]), {
    titles <- c(
      week = odd[1], hour = odd[2], humidity_min = paste0(odd[3], "_min"), humidity_max = paste0(odd[3], "_max"),
      temperature_min = paste(odd[4], "<"), temperature_max = paste(odd[4], ">"), dewpoint_min = "a", dewpoint_max = "b"
    )
    renamed <- function(frame) setNames(frame, titles[names(frame)])
    fit <- ifda(
      eval(call("~", as.name(odd[3]), as.name(odd[4]))), renamed(train),
      id = odd[1], time = odd[2], method = "mcm", basis_size = setNames(10, odd[4]),
      columns = setNames(list(paste(odd[4], c("<", ">"))), odd[4])
    )
    expect_same(predict(fit, renamed(new)), renamed(expected))
    expect_same(unique(coef(fit, points = 2)$term), c("(intercept)", odd[4]))
  })
}

date_types <- list(Date = as.Date, POSIXct = function(days) as.POSIXct(days, tz = "America/New_York"), text = identity)
for (type in names(date_types)) {
  test(paste("dates keep their type past the data:", type), {
    dated <- function(frame) replace(frame, "time", list(date_types[[type]](as.character(frame$time))))
    ahead <- tool_table("predict daily.ifda daily.csv")
    stopifnot(max(ahead$time) > max(as.character(daily$time)))
    fit <- ifda(temperature ~ temperature, dated(daily), "airport", "time", period = "week", lag = 1, method = "crm")
    expect_same(predict(fit), dated(ahead))
  })
}

test("times of day keep their type", {
  timed <- function(frame) transform(frame, hour = as.difftime(60 * hour, units = "mins"))
  expect_same(predict(update(model, data = timed(train)), timed(new)), timed(expected))
})

test("a factor is known by its type", {
  airports <- substr(train$week, 1, 3)
  write.csv(cbind(train, site = airports), file.path(folder, "sites.csv"), row.names = FALSE)
  tool("fit sites.csv", weekly_flags, "--predictor site --method crm -o sites.ifda")
  by_site <- tool_table("predict sites.ifda sites.csv")
  for (levels in list(factor(1:3), factor(c("EU", "NA", "OC")), c("007", "07", "7"))) {
    sites <- cbind(train, site = levels[match(airports, unique(airports))])
    fit <- ifda(humidity ~ temperature + site, sites, "week", "hour", method = "crm")
    expect_same(fit$summary$predictors$levels[[2]], as.character(levels))
    expect_same(predict(fit), by_site)
  }
})

test("missing values are gaps", {
  gappy <- new
  gappy$temperature_min[seq(3, 900, by = 17)] <- NA
  write.csv(gappy, file.path(folder, "gappy.csv"), row.names = FALSE)
  expect_condition(predict(model, gappy), "ifda_warning", "temperature")
  expect_same(predict(model, gappy), tool_table("predict weekly.ifda gappy.csv"))
})

test("an empty row keeps its number", {
  x <- c(1.234, NA, 2.345, 4.567, 5.678, 7.891, 9.123)
  predicted <- predict(ifda(y ~ x, data.frame(x, y_min = 2 * x, y_max = 2 * x + 1), method = "crm"))
  expect_same(predicted$row, c(1L, 3:7))
  stopifnot(all.equal(predicted$y_min, 2 * x[-2]))
})
