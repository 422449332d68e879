from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('labsite', '0001_initial'),
    ]

    operations = [
        migrations.AddField(
            model_name='laboratory',
            name='self_approval',
            field=models.BooleanField(default=False, verbose_name='Where no second person is left, a supervisor may approve their own work, with a reason'),
        ),
    ]
