import django.db.models.deletion
import reports.models.report_form
from django.conf import settings
from django.db import migrations, models


class Migration(migrations.Migration):

    dependencies = [
        ('reports', '0001_initial'),
        ('samples', '0002_release_1_1'),
        ('tests_app', '0002_release_1_1'),
        migrations.swappable_dependency(settings.AUTH_USER_MODEL),
    ]

    operations = [
        migrations.CreateModel(
            name='ColumnSet',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('name', models.CharField(max_length=80, unique=True, verbose_name='Name of the set')),
                ('layout', models.JSONField(default=dict, verbose_name='Columns')),
                ('offered', models.BooleanField(default=True, verbose_name='Offered to projects')),
            ],
            options={
                'ordering': ['pk'],
            },
        ),
        migrations.CreateModel(
            name='ReportForm',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('codes', models.JSONField(blank=True, default=dict, verbose_name='Form codes')),
                ('revision', models.CharField(blank=True, max_length=40, verbose_name='Revision of the form')),
                ('boxes', models.JSONField(default=reports.models.report_form.usual_boxes, verbose_name='Signature boxes')),
                ('room_to_sign', models.BooleanField(default=False, verbose_name='Leave room to sign and stamp by hand')),
                ('stamp', models.BinaryField(blank=True, default=b'', verbose_name='Stamp')),
            ],
            options={
                'verbose_name': 'Report form',
            },
        ),
        migrations.CreateModel(
            name='ScannedSignature',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('picture', models.BinaryField(blank=True, default=b'', verbose_name='Scanned signature')),
            ],
            options={
                'verbose_name': 'Scanned signature',
            },
        ),
        migrations.CreateModel(
            name='TableSettings',
            fields=[
                ('id', models.BigAutoField(auto_created=True, primary_key=True, serialize=False, verbose_name='ID')),
                ('number', models.PositiveIntegerField()),
                ('layout', models.JSONField(default=dict)),
                ('left_out', models.JSONField(default=list)),
            ],
            options={
                'ordering': ['pk'],
            },
        ),
        migrations.RemoveConstraint(
            model_name='report',
            name='one_current_report_of_a_project',
        ),
        migrations.AddField(
            model_name='inclusion',
            name='kept_copies',
            field=models.JSONField(blank=True, default=list),
        ),
        migrations.AddField(
            model_name='inclusion',
            name='withdrawn',
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name='job',
            name='contents',
            field=models.CharField(choices=[('samples', 'A sheet for each sample'), ('tests', 'A sheet for each test, with all its readings')], default='tests', max_length=20),
        ),
        migrations.AddField(
            model_name='job',
            name='sections',
            field=models.JSONField(blank=True, null=True),
        ),
        migrations.AddField(
            model_name='lotitem',
            name='sample',
            field=models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='samples.sample'),
        ),
        migrations.AddField(
            model_name='report',
            name='carries_withdrawn',
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name='report',
            name='contents_changed',
            field=models.BooleanField(default=False),
        ),
        migrations.AddField(
            model_name='report',
            name='issuer_name',
            field=models.CharField(blank=True, max_length=200),
        ),
        migrations.AddField(
            model_name='report',
            name='project_code',
            field=models.CharField(blank=True, max_length=40),
        ),
        migrations.AddField(
            model_name='report',
            name='sample',
            field=models.ForeignKey(blank=True, null=True, on_delete=django.db.models.deletion.PROTECT, related_name='reports', to='samples.sample'),
        ),
        migrations.AddField(
            model_name='report',
            name='sample_details',
            field=models.JSONField(blank=True, default=dict),
        ),
        migrations.AddField(
            model_name='report',
            name='sample_ids',
            field=models.JSONField(blank=True, default=list),
        ),
        migrations.AlterField(
            model_name='job',
            name='kind',
            field=models.CharField(choices=[('sheet', 'Result sheet'), ('sample', 'Sample sheet'), ('summary', 'Summary table'), ('volume', 'Project volume')], max_length=20),
        ),
        migrations.AlterField(
            model_name='job',
            name='stage',
            field=models.CharField(choices=[('waiting', 'Waiting its turn'), ('checking', 'Checking the results'), ('sheets', 'Issuing result sheets'), ('table', 'Printing the summary table'), ('pages', 'Printing the design values and charts'), ('joining', 'Joining the pages'), ('sealing', 'Sealing')], default='waiting', max_length=20),
        ),
        migrations.AlterField(
            model_name='lotitem',
            name='record',
            field=models.ForeignKey(null=True, on_delete=django.db.models.deletion.PROTECT, related_name='+', to='tests_app.record'),
        ),
        migrations.AlterField(
            model_name='lotitem',
            name='version',
            field=models.PositiveIntegerField(default=0),
        ),
        migrations.AlterField(
            model_name='report',
            name='kind',
            field=models.CharField(choices=[('sheet', 'Result sheet'), ('sample', 'Sample sheet'), ('summary', 'Summary table'), ('volume', 'Project volume')], max_length=20, verbose_name='Kind'),
        ),
        migrations.AlterField(
            model_name='report',
            name='number',
            field=models.CharField(max_length=40, unique=True, verbose_name='Report no.'),
        ),
        migrations.AddConstraint(
            model_name='report',
            constraint=models.UniqueConstraint(condition=models.Q(('kind', 'sample'), ('state__in', ['reserved', 'issued'])), fields=('sample', 'state'), name='one_current_sheet_of_a_sample'),
        ),
        migrations.AddConstraint(
            model_name='report',
            constraint=models.UniqueConstraint(condition=models.Q(('record', None), ('sample', None), ('state__in', ['reserved', 'issued'])), fields=('project', 'kind', 'state'), name='one_current_report_of_a_project'),
        ),
        migrations.AddField(
            model_name='scannedsignature',
            name='user',
            field=models.OneToOneField(on_delete=django.db.models.deletion.PROTECT, related_name='+', to=settings.AUTH_USER_MODEL),
        ),
        migrations.AddField(
            model_name='tablesettings',
            name='project',
            field=models.ForeignKey(on_delete=django.db.models.deletion.PROTECT, related_name='table_settings', to='samples.project'),
        ),
        migrations.AddConstraint(
            model_name='tablesettings',
            constraint=models.UniqueConstraint(models.F('project'), models.F('number'), name='one_revision_of_table_settings'),
        ),
    ]
