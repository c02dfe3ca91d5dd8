"""What the public learns of contests, series and stations, beyond tables and log reports."""
