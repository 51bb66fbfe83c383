# Twenty days of hours, with y = 2x and x a ramp of another height over each day of the zone's clock.
readings <- function(start, zone) {
  levels <- c(outer(1:24, sin((1:20)^2)))
  data.frame(time = as.POSIXct(start, tz = zone) + 3600 * 0:479, x = levels, y = 2 * levels)
}

# The last is a POSIX rule, which is no zone's name.
for (zone in c("Australia/Sydney", "America/St_Johns", "ABC-05:45")) {
  test(paste("new data in another zone and season are put on the model's clock:", zone), {
    fit <- ifda(y ~ x, readings("2021-01-01", zone), time = "time", period = "day", method = "crm")
    own <- readings("2021-07-01", zone)
    in_utc <- transform(own, time = .POSIXct(time, tz = "UTC"))
    expect_condition(predict(fit, in_utc), "ifda_warning", "converted 480 times")
    stopifnot(max(abs(predict(fit, in_utc)$y_min - own$y)) < 1e-8)
    expect_same(predict(fit, in_utc)$time, in_utc$time)
    expect_same(predict(fit, own)$time, own$time)
  })
}
