"""The numbers of the worked tables: classes of cycles, stretches of a crack, periods of years and vehicles."""
